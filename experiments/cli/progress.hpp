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
  ~StatusDisplay();

  /// Notes and warnings wait for the next flush(), which sorts them and limits their number.
  void add(const Message& message);
  void update(const Progress& progress);
  void flush();

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string progress_line(const Progress& progress) const;
  void print(const std::string& line);

  const Console& console_;
  bool is_quiet_;
  bool has_started_ = false;
  bool has_open_line_ = false;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  Clock::time_point start_;
  Clock::time_point runs_start_;
  Clock::time_point last_shown_;
};

}  // namespace gridfront::detail::experiments::cli
