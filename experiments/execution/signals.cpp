#include "gridfront/experiments/execution/signals.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

#include "gridfront/framework/stop.hpp"

namespace gridfront {
namespace {

std::atomic<std::time_t> first_signal_time = 0;

void on_signal(int number) {
  const std::time_t now = std::time(nullptr);
  if (first_signal_time == 0) first_signal_time = now;
  request_stop();
  // Launchers such as timeout signal both the process and its group, so a repeat at once is the same request.
  if (now - first_signal_time < 2) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

StopOnSignal::StopOnSignal()
    : on_interrupt_(std::signal(SIGINT, on_signal)), on_terminate_(std::signal(SIGTERM, on_signal)) {}

StopOnSignal::~StopOnSignal() {
  // After a signal the process is about to end, and a late repeat must not cut that short.
  if (stop_requested()) return;
  std::signal(SIGINT, on_interrupt_);
  std::signal(SIGTERM, on_terminate_);
}

}  // namespace gridfront
