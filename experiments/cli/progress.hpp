#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <mutex>
#include <string>

#include "gridfront/experiments/cli/cli.hpp"

namespace gridfront {

/// One line that is redrawn on a terminal, and a plain line now and then anywhere else. Its methods may be called from
/// several threads.
class StatusLine {
 public:
  /// Words the state, given the seconds so far.
  using Wording = std::function<std::string(double seconds)>;

  StatusLine(const Console& console, bool is_quiet) : console_(console), is_quiet_(is_quiet) {}
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  /// Ends the line.
  ~StatusLine();

  void show_if_due(const Wording& wording);
  void show(const Wording& wording);

 private:
  using Clock = std::chrono::steady_clock;

  void print(const Wording& wording);

  const Console& console_;
  bool is_quiet_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
  std::mutex mutex_;
};

/// Shows how far a study's runs are. Its methods may be called from several threads.
class Progress {
 public:
  Progress(const Console& console, bool is_quiet, std::size_t runs, std::size_t evaluations_per_run);

  void add_evaluations(std::size_t count);
  void add_finished_run() { ++finished_runs_; }
  void finish();

 private:
  [[nodiscard]] std::string state(double seconds) const;

  StatusLine line_;
  std::size_t runs_;
  double total_evaluations_;
  std::atomic<std::size_t> evaluations_ = 0;
  std::atomic<std::size_t> finished_runs_ = 0;
};

}  // namespace gridfront
