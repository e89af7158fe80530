#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>

#include "gridfront/experiments/cli/cli.hpp"

namespace gridfront {

/// Shows how far a study is: one line that is redrawn on a terminal, and a plain line now and then anywhere else.
/// Its methods may be called from several threads.
class Progress {
 public:
  Progress(const Console& console, std::size_t runs, std::size_t evaluations_per_run);

  void add_evaluations(std::size_t count);
  void add_finished_run();
  /// Shows the last state, and ends the line.
  void finish();

 private:
  using Clock = std::chrono::steady_clock;

  void show();

  const Console& console_;
  std::size_t runs_;
  double total_evaluations_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
  std::size_t evaluations_ = 0;
  std::size_t finished_runs_ = 0;
  std::mutex mutex_;
};

}  // namespace gridfront
