#include <cmath>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/analysis/tables.hpp"
#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/summary.hpp"
#include "gridfront/experiments/report/report.hpp"
#include "gridfront/experiments/results/admission.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/linear/export.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

/// Other solvers take an objective's factors below about 1e-7 for 0, and then call the wrong point optimal.
int decades_to_add(const Expression& formula) {
  double largest = 0;
  for (const Term& term : formula.terms) largest = std::max(largest, std::abs(term.factor));
  return largest > 0 && largest < 1e-5 ? -static_cast<int>(std::floor(std::log10(largest))) : 0;
}

void write_model(const Case& study, const std::filesystem::path& file, std::ostream& err) {
  const std::string ending = to_lower(file.extension().string());
  if (ending != ".lp" && ending != ".mps") {
    throw InputError(fmt::format("--write-model is {}; it must end in .lp or .mps", quote(file.string())));
  }
  static_cast<void>(baseline_or_default(study));  // It objects to a problem without an exact model.
  const ExactModel model = dynamic_cast<const Solvable&>(*study.problem).exact_model();
  Objective objective = study.problem->objectives().front();
  const Formula& first = model.objectives.front();
  if (!first.is_linear()) {
    throw InputError(fmt::format("--write-model writes the first objective, and {} is {}", objective.name,
                                 first.tangent
                                     ? "a CVaR, which is solved in rounds; set risk to mean"
                                     : "a ratio, which a linear model cannot hold; list another objective first"));
  }
  const Expression formula = first.numerator / first.denominator.constant;
  const int decades = decades_to_add(formula);
  if (decades > 0) {
    err << fmt::format("note: the model's objective is {} times 1e{}, as its factors are too small for solvers\n",
                       objective.name, decades);
    objective.name += fmt::format("_times_1e{}", decades);
  }
  write_file(file,
             export_model(model.equations, objective, std::pow(10.0, decades) * formula,
                          ending == ".lp" ? ModelFormat::lp : ModelFormat::mps),
             DraftFile::Naming::by_user);
}

}  // namespace

ExitStatus exact_command(const Invocation& call) {
  if (call.arguments.has("case") && !call.arguments.has("write-model"))
    throw InputError("--case chooses the model for --write-model; exact solves every case");
  const Source source = call.source();
  if (call.arguments.has("write-model"))
    write_model(call.single_case(source), call.arguments.value("write-model"), call.console.err);
  if (call.arguments.has("no-solve")) {
    if (!call.arguments.has("write-model")) throw InputError("--no-solve would do nothing without --write-model");
    return ExitStatus::done;
  }

  const Proposal proposal = call.proposal(source, BaselineWish::always);
  const FolderLock lock(call.folder_for(source), {});
  const ResultStore store = admit(proposal, call.folder_for(source), lock, call.arguments.has("overwrite"));
  Agenda agenda(store, {.with_runs = false, .processes = call.cluster.size()});
  if (agenda.is_empty()) call.note({store.folder().string() + " has this baseline already"});
  if (!work_through(call, store, source.registry(), agenda)) return ExitStatus::interrupted;

  Troubles troubles;
  if (work_left(store).empty()) {  // The runs that are there get their scores.
    const Findings findings = write_tables(store, source.registry());
    troubles = write_report(store, source.registry(), findings, featured_cases(store.study(), {}));
  } else {
    write_exact_tables(store);
  }
  for (const CasePlan& plan : store.study().cases)
    troubles.add_baseline(store.study(), plan, store.baseline(plan).value().baseline);
  const bool has_failed = call.tell(troubles);
  call.console.out << exact_summary(store, source.registry());
  return has_failed ? ExitStatus::failed : ExitStatus::done;
}

}  // namespace gridfront
