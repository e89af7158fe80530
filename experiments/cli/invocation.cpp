#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/plugin.hpp"

namespace gridfront {

Source Invocation::source() const {
  return {arguments.operands.front(), arguments.values("set"), registry};
}

Case Invocation::single_case(const Source& source) const {
  const bool has_one = source.sweep().size() == 1;
  if (!has_one) note({"this takes one case, so sweep and cases are left out; use --set to change a key"});
  Case built = has_one ? source.build(0) : source.build_unswept();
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
  for (std::size_t i = 0; i < std::min(most_shown, notices.size()); ++i) console.err << "note: " + notices[i] + "\n";
  if (notices.size() > most_shown)
    console.err << fmt::format("note: and {} more such notes\n", notices.size() - most_shown);
}

bool Invocation::tell(const Troubles& troubles) const {
  note(troubles.notices);
  for (const std::string& error : troubles.errors) console.err << "error: " << error << '\n';
  return !troubles.errors.empty();
}

}  // namespace gridfront
