#include "gridfront/experiments/cli/progress.hpp"

#include <ostream>

#include <fmt/core.h>

namespace gridfront {

using namespace std::chrono_literals;

StatusLine::~StatusLine() {
  if (console_.err_is_terminal && last_shown_ != start_) console_.err << '\n';
}

void StatusLine::show_if_due(const Wording& wording) {
  const std::scoped_lock lock(mutex_);
  if (Clock::now() - last_shown_ >= (console_.err_is_terminal ? 100ms : 5000ms)) print(wording);
}

void StatusLine::show(const Wording& wording) {
  const std::scoped_lock lock(mutex_);
  print(wording);
}

void StatusLine::print(const Wording& wording) {
  if (is_quiet_) return;
  last_shown_ = Clock::now();
  const std::string line = wording(std::chrono::duration<double>(last_shown_ - start_).count());
  console_.err << (console_.err_is_terminal ? "\r\x1b[K" + line : line + "\n") << std::flush;
}

Progress::Progress(const Console& console, bool is_quiet, std::size_t runs, std::size_t evaluations_per_run)
    : line_(console, is_quiet),
      runs_(runs),
      total_evaluations_(static_cast<double>(runs) * static_cast<double>(evaluations_per_run)) {}

void Progress::add_evaluations(std::size_t count) {
  evaluations_ += count;
  line_.show_if_due([this](double seconds) { return state(seconds); });
}

void Progress::finish() {
  line_.show([this](double seconds) { return state(seconds); });
}

std::string Progress::state(double seconds) const {
  const double share = static_cast<double>(evaluations_) / total_evaluations_;
  std::string line =
      fmt::format("{:3.0f} %, {} of {} runs done, {:.1f} s", 100 * share, finished_runs_.load(), runs_, seconds);
  if (share > 0 && finished_runs_ < runs_) line += fmt::format(", about {:.0f} s left", seconds * (1 - share) / share);
  return line;
}

}  // namespace gridfront
