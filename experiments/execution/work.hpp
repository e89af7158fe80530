// Carries out a study's tasks on the threads of one process, and stores their results in the result folder. A task is a
// baseline (the exact solve of one problem configuration) or a run (one algorithm with one seed); see task_queue.hpp.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#include "gridfront/experiments/execution/task_queue.hpp"

namespace gridfront::detail::experiments {

/// The work that has been finished since the previous call of Work::on_progress.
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

/// What do_work() needs. The three callbacks are called from several threads at once.
struct Work {
  const ResultStore& store;        ///< The result folder, which holds the study and receives the results.
  const Registry& registry;        ///< Makes the study's problems, algorithms and solvers.
  double checkpoint_s = infinity;  ///< The time between two checkpoints of a run.
  std::stop_source stop = {};      ///< On a stop, each run saves a checkpoint, and an unfinished baseline is discarded.
  std::function<std::optional<Task>(Phase)> next = {};  ///< Gives the next task of a phase, if there is one.
  /// Called after each generation and each task, and with an empty delta while a baseline is being solved.
  std::function<void(const ProgressDelta&)> on_progress = {};
  /// Receives notes for the user, such as that a checkpoint is damaged.
  std::function<void(const std::string&)> on_notice = {};
};

/// Does tasks and stores their results, until none is left or a stop is requested. A run that fails does not stop the
/// others. Any other error, such as a full disk, stops them all and is thrown.
void do_work(const Work& work);

}  // namespace gridfront::detail::experiments
