#include "gridfront/experiments/analysis/do_nothing.hpp"

#include <algorithm>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/framework/capabilities/checked.hpp"
#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/framework/capabilities/simulation.hpp"

namespace gridfront::detail::experiments {
namespace {

DoNothingResult evaluate_build_nothing(const Problem& problem, const std::vector<double>& variables) {
  const Audit audit = audit_of(problem, variables);
  if (!audit.breaches.empty()) return {std::nullopt, audit.breaches.front()};
  return {flipped(problem.objectives(), audit.objectives)};
}

DoNothingResult evaluate_idle(const Problem& problem, const HasSimulation& simulator) {
  const SimulationResult idle = simulator.simulate(simulator.idle_schedule());
  if (!idle.breaches.empty()) return {std::nullopt, idle.breaches.front()};
  Costs costs;
  for (const Objective& objective : problem.objectives()) {
    const auto named =
        std::ranges::find(idle.objectives, objective.name, [](const auto& entry) { return entry.first; });
    costs.push_back(named == idle.objectives.end() ? Quality::undefined
                                                   : objective.flip(named->second.value_or(Quality::undefined)));
  }
  return {costs};
}

}  // namespace

DoNothingResult evaluate_do_nothing(const Problem* problem, std::string_view subject, Warnings& warnings) {
  if (problem == nullptr) return {};
  const auto variables =
      warnings.attempt(subject, "build_nothing()", [&] { return build_nothing_of(*problem); }).value_or(std::nullopt);
  if (variables) {
    return warnings
        .attempt(subject, "audit() of build_nothing()", [&] { return evaluate_build_nothing(*problem, *variables); })
        .value_or(DoNothingResult());
  }
  const auto* simulator = find_capability<HasSimulation>(*problem);
  if (simulator == nullptr || simulator->schedule_columns().empty()) return {};
  return warnings.attempt(subject, "simulate() of idle_schedule()", [&] { return evaluate_idle(*problem, *simulator); })
      .value_or(DoNothingResult());
}

}  // namespace gridfront::detail::experiments
