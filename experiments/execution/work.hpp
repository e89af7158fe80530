// Carries out a study's tasks, which are its baselines and its runs, on the threads of one process.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#include "gridfront/experiments/execution/task_queue.hpp"

namespace gridfront::detail::experiments {

/// The work that has been done since the last report.
struct ProgressDelta {
  std::size_t baselines = 0;
  std::size_t runs = 0;
  std::size_t evaluations = 0;
  std::size_t resumed_evaluations = 0;  ///< Evaluations that an earlier process did, found in a checkpoint.

  void operator+=(const ProgressDelta& more) {
    baselines += more.baselines;
    runs += more.runs;
    evaluations += more.evaluations;
    resumed_evaluations += more.resumed_evaluations;
  }
};

/// What do_work() needs. The functions are called from several threads at once.
struct Work {
  const ResultStore& store;
  const Registry& registry;
  double checkpoint_s = infinity;  ///< The time between two checkpoints of a run.
  std::stop_source stop = {};
  std::function<std::optional<Task>(Phase)> next = {};  ///< Gives the next task of a phase, if there is one.
  std::function<void(const ProgressDelta&)> on_progress = {};
  std::function<void(const std::string&)> on_notice = {};
};

/// Does tasks and stores their results, until none is left or a stop is requested. A run that fails does not stop the
/// others. Any other error, such as a full disk, stops them all and is thrown.
void do_work(const Work& work);

}  // namespace gridfront::detail::experiments
