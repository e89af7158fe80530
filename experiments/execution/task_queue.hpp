#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <optional>
#include <vector>

#include "gridfront/experiments/results/lock.hpp"
#include "gridfront/experiments/results/store.hpp"

namespace gridfront::detail::experiments {

/// Baselines come first, so that a system without a solution is explained before any search is spent on it.
enum class Phase { baselines, runs };

struct Task {
  std::size_t case_index = 0;
  std::size_t index = 0;  ///< Of the run within its case, or of the baseline among baseline_groups().
  std::size_t peers = 1;  ///< Roughly how many tasks its process has yet to start, with this one.
};

/// The baselines and runs that a study lacks. A baseline stands for all cases that share its problem and settings.
class TaskQueue {
 public:
  struct Scope {
    Shard shard = {};  ///< Its part does not depend on what is finished.
    bool with_runs = true;
    bool with_retries = true;
    std::size_t processes = 1;
  };

  TaskQueue(const ResultStore& store, const Scope& scope);

  [[nodiscard]] const std::vector<Task>& tasks(Phase phase) const { return tasks_[static_cast<std::size_t>(phase)]; }
  [[nodiscard]] bool is_empty() const { return tasks(Phase::baselines).empty() && tasks(Phase::runs).empty(); }
  /// Of the shard's, those that are stored already.
  [[nodiscard]] std::size_t finished_runs() const { return finished_runs_; }

  /// Hands each task out once, to any thread.
  [[nodiscard]] std::optional<Task> next(Phase phase);
  /// Hands out no more.
  void close() { is_closed_ = true; }

 private:
  std::array<std::vector<Task>, 2> tasks_;
  std::array<std::atomic<std::size_t>, 2> handed_out_ = {};
  std::atomic<bool> is_closed_ = false;
  std::size_t finished_runs_ = 0;
  std::size_t processes_;
};

/// The indices of the cases that share each baseline.
[[nodiscard]] std::vector<std::vector<std::size_t>> baseline_groups(const std::vector<CasePlan>& cases);

}  // namespace gridfront::detail::experiments
