#include "gridfront/experiments/cli/progress.hpp"

#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/wording.hpp"

namespace gridfront {

Progress::Progress(const Console& console, bool is_quiet, const Study& study, const Agenda& agenda)
    : console_(console),
      is_quiet_(is_quiet || agenda.is_empty()),
      earlier_runs_(agenda.finished_runs()),
      due_{agenda.tasks(Phase::baselines).size(), agenda.tasks(Phase::runs).size()} {
  for (const Task& task : agenda.tasks(Phase::runs)) due_.evaluations += study.cases[task.case_index].evaluations;
}

Progress::~Progress() {
  if (is_quiet_) return;
  show();
  if (console_.err_is_terminal) console_.err << '\n';
}

void Progress::add(const Tally& tally) {
  using namespace std::chrono_literals;
  const std::scoped_lock lock(mutex_);
  done_ += tally;
  if (tally.baselines > 0 && done_.evaluations == 0) runs_start_ = Clock::now();
  if (!is_quiet_ && Clock::now() - last_shown_ >= (console_.err_is_terminal ? 100ms : 5000ms)) show();
}

void Progress::note(const std::string& notice) {
  const std::scoped_lock lock(mutex_);
  console_.err << fmt::format("{}note: {}\n", console_.err_is_terminal ? "\r\x1b[K" : "", notice);
}

void Progress::show() {
  last_shown_ = Clock::now();
  console_.err << (console_.err_is_terminal ? "\r\x1b[K" + state() : state() + "\n") << std::flush;
}

std::string Progress::state() const {
  const auto since = [](Clock::time_point time) { return std::chrono::duration<double>(Clock::now() - time).count(); };
  const auto time_left = [](std::size_t done, std::size_t left, double seconds) {
    return done == 0 || left == 0
               ? ""
               : ", about " + shown_duration(seconds * static_cast<double>(left) / static_cast<double>(done)) + " left";
  };
  const std::string elapsed = shown_duration(since(start_));
  if (due_.runs == 0 || (done_.baselines < due_.baselines && done_.evaluations == 0)) {
    return fmt::format("exact: {} of {} done, {}{}", done_.baselines, counted(due_.baselines, "baseline"), elapsed,
                       time_left(done_.baselines, due_.baselines - done_.baselines, since(start_)));
  }
  const std::size_t spent = done_.runs == due_.runs
                                ? due_.evaluations
                                : std::min(due_.evaluations, done_.evaluations + done_.resumed_evaluations);
  return fmt::format("{:3.0f} %, {} of {} runs done, {}{}",
                     100 * static_cast<double>(spent) / static_cast<double>(due_.evaluations),
                     earlier_runs_ + done_.runs, earlier_runs_ + due_.runs, elapsed,
                     time_left(done_.evaluations, due_.evaluations - spent, since(runs_start_)));
}

}  // namespace gridfront
