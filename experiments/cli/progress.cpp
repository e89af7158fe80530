#include "gridfront/experiments/cli/progress.hpp"

#include <ostream>

#include <fmt/core.h>

namespace gridfront {

using namespace std::chrono_literals;

Progress::Progress(const Console& console, std::size_t runs, std::size_t evaluations_per_run)
    : console_(console),
      runs_(runs),
      total_evaluations_(static_cast<double>(runs) * static_cast<double>(evaluations_per_run)) {}

void Progress::add_evaluations(std::size_t count) {
  const std::scoped_lock lock(mutex_);
  evaluations_ += count;
  if (Clock::now() - last_shown_ >= (console_.err_is_terminal ? 100ms : 5000ms)) show();
}

void Progress::add_finished_run() {
  const std::scoped_lock lock(mutex_);
  ++finished_runs_;
}

void Progress::finish() {
  const std::scoped_lock lock(mutex_);
  show();
  if (console_.err_is_terminal) console_.err << '\n';
}

void Progress::show() {
  last_shown_ = Clock::now();
  const double seconds = std::chrono::duration<double>(last_shown_ - start_).count();
  const double share = static_cast<double>(evaluations_) / total_evaluations_;
  std::string line =
      fmt::format("{:3.0f} %, {} of {} runs done, {:.1f} s", 100 * share, finished_runs_, runs_, seconds);
  if (share > 0 && finished_runs_ < runs_) line += fmt::format(", about {:.0f} s left", seconds * (1 - share) / share);
  console_.err << (console_.err_is_terminal ? "\r\x1b[K" + line : line + "\n") << std::flush;
}

}  // namespace gridfront
