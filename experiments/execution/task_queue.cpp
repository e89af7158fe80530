#include "gridfront/experiments/execution/task_queue.hpp"

#include <algorithm>
#include <map>

#include "gridfront/experiments/results/names.hpp"

namespace gridfront::detail::experiments {

std::vector<std::vector<std::size_t>> baseline_groups(const std::vector<CasePlan>& cases) {
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::string, std::vector<std::size_t>> groups_by_problem;
  for (const std::size_t index : plan_indices(cases)) {
    const CasePlan& plan = *plan_at(cases, index);
    if (!plan.baseline) continue;
    std::vector<std::size_t>& alike = groups_by_problem[plan.problem_hash];
    auto own = std::ranges::find_if(
        alike, [&](std::size_t group) { return plan_at(cases, groups[group].front())->baseline == plan.baseline; });
    if (own == alike.end()) {
      own = alike.insert(own, groups.size());
      groups.emplace_back();
    }
    groups[*own].push_back(index);
  }
  return groups;
}

TaskQueue::TaskQueue(const ResultStore& store, const Scope& scope) : processes_(scope.processes) {
  const std::vector<CasePlan>& cases = store.study().cases;
  const ResultStore::RunStatus enough =
      scope.with_retries ? ResultStore::RunStatus::done : ResultStore::RunStatus::retryable;
  std::size_t task_number = 0;
  const auto is_own = [&] { return task_number++ % scope.shard.count == scope.shard.index; };

  for (const std::vector<std::size_t>& group : baseline_groups(cases)) {
    const auto lacks_it = [&](std::size_t index) { return store.baseline_status(*plan_at(cases, index)) < enough; };
    if (is_own() && std::ranges::any_of(group, lacks_it)) tasks_.front().push_back({group.front(), task_number - 1});
  }
  task_number = 0;  // A machine without the solver must deal the runs in the same way.
  for (std::size_t index = 0; scope.with_runs && index < cases.size(); ++index) {
    for (std::size_t run = 0; run < cases[index].run_count(); ++run) {
      if (!is_own()) continue;
      if (store.status(run_id(cases[index], run)) < enough) {
        tasks_.back().push_back({index, run});
      } else {
        ++finished_runs_;
      }
    }
  }
}

std::optional<Task> TaskQueue::next(Phase phase) {
  const std::vector<Task>& list = tasks(phase);
  const std::size_t position = handed_out_[static_cast<std::size_t>(phase)]++;
  if (is_closed_ || position >= list.size()) return std::nullopt;
  Task task = list[position];
  task.tasks_left = (list.size() - position + processes_ - 1) / processes_;
  return task;
}

}  // namespace gridfront::detail::experiments
