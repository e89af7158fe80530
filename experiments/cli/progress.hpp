// The command line's display of a running study. It is fed by the callbacks on_message and on_progress of StudyOptions.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "gridfront/experiments/cli/cli.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments::cli {

/// Prints the library's messages and progress on the error stream. On a terminal, progress is one line that is redrawn.
/// Anywhere else it is a new line every few seconds.
class StatusDisplay {
 public:
  /// A quiet display shows messages, but no progress.
  StatusDisplay(const Console& console, bool is_quiet) : console_(console), is_quiet_(is_quiet) {}
  StatusDisplay(const StatusDisplay&) = delete;
  StatusDisplay& operator=(const StatusDisplay&) = delete;
  /// Ends the progress line, and flushes.
  ~StatusDisplay();

  /// Prints an error at once. Notes and warnings are held back until the next flush().
  void add(const Message& message);
  /// Flushes, and shows the progress if it is final or if enough time has passed since it was last shown.
  void update(const Progress& progress);
  /// Prints the held-back notes and then the warnings. Beyond a limit for each kind, it prints only how many are left.
  void flush();

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string progress_line(const Progress& progress) const;
  void print(const std::string& line);

  const Console& console_;
  bool is_quiet_;
  bool has_started_ = false;    ///< Whether update() has been called.
  bool has_open_line_ = false;  ///< Whether the terminal shows a progress line that has no line feed yet.
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  Clock::time_point start_;       ///< The time of the first update().
  Clock::time_point runs_start_;  ///< When the exact solves ended and the runs began, for estimating the time left.
  Clock::time_point last_shown_;
};

}  // namespace gridfront::detail::experiments::cli
