#pragma once

#include <stop_token>
#include <thread>

namespace gridfront::detail::experiments::cli {

/// While this object lives, Ctrl-C or SIGTERM requests a stop. A second signal, two seconds or more after the first,
/// ends the process as usual. Only one may exist at a time.
class StopOnSignal {
 public:
  explicit StopOnSignal(std::stop_source stop);
  StopOnSignal(const StopOnSignal&) = delete;
  StopOnSignal& operator=(const StopOnSignal&) = delete;
  ~StopOnSignal();

  /// Requests the stop now if a signal has come. Otherwise a background thread does so a moment after the signal.
  void poll();

 private:
  using Handler = void (*)(int);

  std::stop_source stop_;
  std::thread watcher_;
  Handler previous_interrupt_handler_;
  Handler previous_terminate_handler_;
};

}  // namespace gridfront::detail::experiments::cli
