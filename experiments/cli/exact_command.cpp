#include <cmath>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/progress.hpp"
#include "gridfront/experiments/cli/summary.hpp"
#include "gridfront/experiments/cli/wording.hpp"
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

void write_model(const Study& study, const std::filesystem::path& file, std::ostream& err) {
  const std::string ending = to_lower(file.extension().string());
  if (ending != ".lp" && ending != ".mps") {
    throw InputError(fmt::format("--write-model is {}; it must end in .lp or .mps", quote(file.string())));
  }
  const ExactModel model = dynamic_cast<const Solvable&>(*study.problem).exact_model();
  Objective objective = study.problem->objectives().front();
  const auto& [numerator, denominator] = model.objectives.front();
  if (!denominator.terms.empty()) {
    throw InputError(
        fmt::format("--write-model writes the first objective, and {} is a ratio, which a linear model cannot "
                    "hold; list another objective first",
                    objective.name));
  }
  const Expression formula = numerator / denominator.constant;
  const int decades = decades_to_add(formula);
  if (decades > 0) {
    err << fmt::format("note: the model's objective is {} times 1e{}, as its factors are too small for solvers\n",
                       objective.name, decades);
    objective.name += fmt::format("_times_1e{}", decades);
  }
  write_file(file, export_model(model.equations, objective, std::pow(10.0, decades) * formula,
                                ending == ".lp" ? ModelFormat::lp : ModelFormat::mps));
}

}  // namespace

Baseline solve_and_store(const Invocation& call, const Study& study, const BaselinePlan& plan, const Solver& solver,
                         const ResultWriter& writer) {
  Baseline baseline;
  {
    StatusLine line(call.console, call.arguments.has("quiet"));
    baseline = solve_baseline(*study.problem, solver, plan.settings, [&](std::size_t relaxed, std::size_t ended) {
      line.show_if_due([&](double seconds) {
        return fmt::format("exact: {} bounded, {} done, {:.1f} s of at most {:g}", counted(relaxed, "solve"), ended,
                           seconds, plan.settings.time_limit_s);
      });
    });
    line.show([&](double seconds) {
      return fmt::format("exact: {}, {:.1f} s", counted(baseline.points.size(), "point"), seconds);
    });
  }
  writer.write_baseline(plan, baseline);

  if (baseline.ran_out_of_time) {
    call.console.err << "note: the baseline stopped at its time limit. Its bounds hold, but would differ on another "
                        "machine; raise baseline.time_limit_s or baseline.gap, or lower baseline.points\n";
  }
  for (const std::string& error : baseline.errors) call.console.err << "error: a solve failed: " << error << '\n';
  if (baseline.front().empty()) call.console.err << "error: the baseline found no feasible solution\n";
  return baseline;
}

ExitStatus exact_command(const Invocation& call) {
  const Study study = call.study();
  const BaselinePlan plan = study.baseline ? *study.baseline : default_baseline(study);
  if (call.arguments.has("write-model")) write_model(study, call.arguments.value("write-model"), call.console.err);
  if (call.arguments.has("no-solve")) {
    if (!call.arguments.has("write-model")) throw InputError("--no-solve would do nothing without --write-model");
    return ExitStatus::done;
  }

  const auto solver = find_solver(plan, study.registry);
  const std::filesystem::path folder = call.folder_for(study);
  const ResultWriter writer(folder, study, ResultWriter::Scope::baseline_alone, call.arguments.has("overwrite"));
  const Baseline baseline = solve_and_store(call, study, plan, *solver, writer);
  call.console.out << exact_summary(study, baseline, folder);
  return baseline.succeeded() ? ExitStatus::done : ExitStatus::failed;
}

}  // namespace gridfront
