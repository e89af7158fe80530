#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>

#include "gridfront/experiments/cli/cli.hpp"
#include "gridfront/experiments/execution/work.hpp"

namespace gridfront {

/// Shows how far the work is: one line that is redrawn on a terminal, and a plain line now and then anywhere else. Its
/// methods may be called from several threads.
class Progress {
 public:
  Progress(const Console& console, bool is_quiet, const Study& study, const Agenda& agenda);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Shows the last state, and ends the line.
  ~Progress();

  void add(const Tally& tally);
  void note(const std::string& notice);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string state() const;
  void show();

  const Console& console_;
  bool is_quiet_;
  std::size_t earlier_runs_;
  Tally due_;
  Tally done_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point runs_start_ = start_;
  Clock::time_point last_shown_ = start_;
  std::mutex mutex_;
};

}  // namespace gridfront
