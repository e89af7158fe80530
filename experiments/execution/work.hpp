#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#include "gridfront/experiments/execution/task_queue.hpp"

namespace gridfront::detail::experiments {

/// How much has been done since it was last told.
struct ProgressDelta {
  std::size_t baselines = 0;
  std::size_t runs = 0;
  std::size_t evaluations = 0;
  std::size_t resumed_evaluations = 0;  ///< Found in checkpoints.

  void operator+=(const ProgressDelta& more) {
    baselines += more.baselines;
    runs += more.runs;
    evaluations += more.evaluations;
    resumed_evaluations += more.resumed_evaluations;
  }
};

/// What one process works on. The functions are called from several threads at once.
struct Work {
  const ResultStore& store;
  const Registry& registry;
  double checkpoint_s = infinity;
  std::stop_source stop = {};
  std::function<std::optional<Task>(Phase)> next = {};
  std::function<void(const ProgressDelta&)> on_progress = {};
  std::function<void(const std::string&)> on_notice = {};
};

/// Does and stores tasks on all threads, until there are no more or a stop is requested. A run that fails stops no
/// other. Any other error, such as a full disk, stops them all and is thrown.
void do_work(const Work& work);

}  // namespace gridfront::detail::experiments
