#include "gridfront/experiments/analysis/idle.hpp"

#include <algorithm>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/framework/schedulable.hpp"
#include "gridfront/problems/common/design.hpp"

namespace gridfront {
namespace {

Idle unbuilt_in(const Problem& problem, const std::optional<std::vector<double>>& variables) {
  if (!variables) return {};
  const Audit audit = problem.audit(*variables);
  if (!audit.breaches.empty()) return {std::nullopt, audit.breaches.front()};
  return {flipped(problem.objectives(), audit.objectives)};
}

}  // namespace

Idle idle_in(const Problem* problem) {
  if (const auto* designed = dynamic_cast<const Designed*>(problem))
    return unbuilt_in(*problem, designed->build_nothing());
  const auto* schedulable = dynamic_cast<const Schedulable*>(problem);
  if (schedulable == nullptr) return {};
  const Replay idle = schedulable->replay(schedulable->idle_schedule());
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

}  // namespace gridfront
