// The work that a study's result folder still lacks, as a queue of tasks for do_work() (work.hpp). A case is one
// problem configuration of a study. A task is either a run, which is one algorithm with one seed on a case, or a
// baseline, which is the exact solve of a case.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <optional>
#include <vector>

#include "gridfront/experiments/results/lock.hpp"
#include "gridfront/experiments/results/store.hpp"

namespace gridfront::detail::experiments {

/// Baselines come first, so that an infeasible problem is explained before any search is spent on it.
enum class Phase { baselines, runs };

struct Task {
  std::size_t case_index = 0;  ///< An index for plan_at(). For a shared baseline, it is the first of the plans.
  std::size_t index = 0;       ///< The run's index within its case, or the baseline's index in baseline_groups().
  /// Roughly how many tasks of this phase the process has yet to start, including this one. Near the end, it tells a
  /// run that it shares the threads with fewer other runs.
  std::size_t tasks_left = 1;
};

/// Lists the baselines and runs that have no stored result, and hands them out to threads. Cases with the same problem
/// and baseline settings share one baseline task.
class TaskQueue {
 public:
  /// Which tasks the queue lists.
  struct Scope {
    /// Selects the tasks of each phase whose number, modulo `shard.count`, is `shard.index`. Finished tasks are
    /// numbered too, so the split does not depend on the progress.
    Shard shard = {};
    bool with_runs = true;      ///< If false, only baselines are listed.
    bool with_retries = true;   ///< Whether crashed runs and failed baselines count as still to do.
    std::size_t processes = 1;  ///< How many processes take tasks from this queue.
  };

  TaskQueue(const ResultStore& store, const Scope& scope);

  [[nodiscard]] const std::vector<Task>& tasks(Phase phase) const { return tasks_[static_cast<std::size_t>(phase)]; }
  [[nodiscard]] bool is_empty() const { return tasks(Phase::baselines).empty() && tasks(Phase::runs).empty(); }
  /// How many of the shard's runs are stored already.
  [[nodiscard]] std::size_t finished_runs() const { return finished_runs_; }

  /// The next task, or nothing if none is left. It is thread-safe, and gives each task out once.
  [[nodiscard]] std::optional<Task> next(Phase phase);
  /// Makes next() give nothing from now on.
  void close() { is_closed_ = true; }

 private:
  std::array<std::vector<Task>, 2> tasks_;
  std::array<std::atomic<std::size_t>, 2> handed_out_ = {};
  std::atomic<bool> is_closed_ = false;
  std::size_t finished_runs_ = 0;
  std::size_t processes_;
};

/// For each distinct baseline, the plans that share it, as indices for plan_at().
[[nodiscard]] std::vector<std::vector<std::size_t>> baseline_groups(const std::vector<CasePlan>& cases);

}  // namespace gridfront::detail::experiments
