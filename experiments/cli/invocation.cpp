#include <algorithm>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/input_file.hpp"
#include "gridfront/framework/plugin_loader.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {

Source Invocation::source() const {
  Source source(arguments.operands.front(), arguments.values("set"), registry);
  note(source.notices());
  return source;
}

Case Invocation::single_case(const Source& source) const {
  const Sweep& sweep = source.sweep();
  std::vector<std::string> names;
  for (std::size_t i = 0; arguments.has("case") && i < sweep.size(); ++i) names.push_back(sweep.label(i).name);
  const std::size_t index = arguments.has("case") ? index_of(names, arguments.value("case")) : 0;
  if (index == sweep.size())
    throw InputError(fmt::format("there is no case {}{}; gridfront check lists them", quote(arguments.value("case")),
                                 did_you_mean(arguments.value("case"), names)));
  const bool has_one = sweep.size() == 1 || arguments.has("case");
  if (!has_one) note({"this takes one case, so sweep and cases are left out; use --case or --set to change that"});
  Case built = has_one ? source.build(index) : source.build_unswept();
  note(built.inputs.notices());
  return built;
}

Proposal Invocation::proposal(const Source& source, BaselineWish wish, const CaseVisitor& on_first_case) const {
  Proposal proposal = propose(source, wish, on_first_case);
  note(proposal.manifest.notices);
  std::vector<std::string> missing;
  for (CasePlan& plan : proposal.manifest.study.cases) {
    try {
      if (plan.baseline) static_cast<void>(find_solver(*plan.baseline, source.registry()));
    } catch (const PluginError& error) {
      if (wish == BaselineWish::always) throw;
      missing = {fmt::format("the runs get no front score: {}", error.what())};
      plan.baseline.reset();
    }
  }
  note(missing);
  return proposal;
}

std::filesystem::path Invocation::folder_for(const Source& source) const {
  return arguments.has("out") ? arguments.value("out") : default_folder(source.name());
}

void Invocation::note(const std::vector<std::string>& notices) const {
  constexpr std::size_t most_shown = 20;
  std::vector<std::string> sorted = notices;
  // Warnings come last, where they are seen, and are cut only if they alone are too many.
  const auto warnings =
      std::ranges::stable_partition(sorted, [](const std::string& each) { return !each.starts_with(warning_lead); });
  for (const auto& group : {std::span(sorted.begin(), warnings.begin()), std::span(warnings.begin(), warnings.end())}) {
    for (const std::string& each : group.first(std::min(most_shown, group.size())))
      console.err << (each.starts_with(warning_lead) ? "" : "note: ") + each + "\n";
    if (group.size() > most_shown)
      console.err << fmt::format("note: and {} more such notes\n", group.size() - most_shown);
  }
}

bool Invocation::tell(const Troubles& troubles) const {
  note(troubles.notices);
  for (const std::string& error : troubles.errors) console.err << "error: " << error << '\n';
  return !troubles.errors.empty();
}

}  // namespace gridfront
