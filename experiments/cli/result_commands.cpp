#include <algorithm>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/analysis/designs.hpp"
#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/results/verify.hpp"
#include "gridfront/experiments/wording.hpp"

namespace gridfront {
namespace {

/// The operands name a folder, and a solution by its id or as the compromise.
LoadedSolution named_solution(const Invocation& call) {
  const ResultStore store(call.arguments.operands[0]);
  std::string id = call.arguments.operands[1];
  if (id == "compromise" && store.has(cases_file)) {
    const CsvTable cases = CsvTable::read(store.folder() / cases_file);
    if (cases.rows().size() != 1)
      throw InputError({cases.file()}, "each case has a compromise of its own; take its id from that column");
    id = cases.rows().front().cells.at(cases.column("compromise"));
  }
  return load_solution(store, id, call.registry);
}

}  // namespace

ExitStatus schedule_command(const Invocation& call) {
  const LoadedSolution solution = named_solution(call);
  call.console.out << to_csv(solution.problem->trace(solution.variables));
  return ExitStatus::done;
}

ExitStatus design_command(const Invocation& call) {
  const std::string& id = call.arguments.operands[1];
  const LoadedSolution solution = named_solution(call);
  const auto* designed = dynamic_cast<const Designed*>(solution.problem.get());
  if (designed == nullptr)
    throw InputError(fmt::format("{} is of a problem that builds nothing; gridfront schedule shows what it does", id));
  call.console.out << to_csv(design_table(designed->design(solution.variables)));
  return ExitStatus::done;
}

ExitStatus verify_command(const Invocation& call) {
  const Verification verification = verify(ResultStore(call.arguments.operands[0]), call.registry);
  const std::string solutions = counted(verification.solutions, "solution");
  if (verification.faults.empty()) {
    call.console.out << fmt::format("Verified {}: every limit holds, and the objectives agree to {:.1e}.\n", solutions,
                                    verification.largest_difference);
    return ExitStatus::done;
  }
  const std::size_t shown = std::min<std::size_t>(verification.faults.size(), 20);
  for (std::size_t i = 0; i < shown; ++i) call.console.err << "error: " << verification.faults[i] << '\n';
  call.console.out << fmt::format(
      "Not verified: {} in {}{}.\n", counted(verification.faults.size(), "fault"), solutions,
      shown < verification.faults.size() ? fmt::format("; the first {} are shown", shown) : "");
  return ExitStatus::failed;
}

}  // namespace gridfront
