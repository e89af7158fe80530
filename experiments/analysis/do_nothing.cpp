#include "gridfront/experiments/analysis/do_nothing.hpp"

#include <algorithm>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/framework/capabilities/checked.hpp"
#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/framework/capabilities/simulation.hpp"

namespace gridfront::detail::experiments {
namespace {

DoNothingResult evaluate_build_nothing(const Problem& problem, const std::vector<double>& variables) {
  const Audit audit = problem.audit(variables);
  if (!audit.breaches.empty()) return {std::nullopt, audit.breaches.front()};
  return {flipped(problem.objectives(), audit.objectives)};
}

}  // namespace

DoNothingResult evaluate_do_nothing(const Problem* problem) {
  if (problem == nullptr) return {};
  if (const auto variables = build_nothing_of(*problem)) return evaluate_build_nothing(*problem, *variables);
  const auto* simulator = find_capability<HasSimulation>(*problem);
  if (simulator == nullptr) return {};
  const SimulationResult idle = simulator->simulate(simulator->idle_schedule());
  if (!idle.breaches.empty()) return {std::nullopt, idle.breaches.front()};
  Costs costs;
  for (const Objective& objective : problem->objectives()) {
    const auto named =
        std::ranges::find(idle.objectives, objective.name, [](const auto& entry) { return entry.first; });
    costs.push_back(named == idle.objectives.end() ? Quality::undefined
                                                   : objective.flip(named->second.value_or(Quality::undefined)));
  }
  return {costs};
}

}  // namespace gridfront::detail::experiments
