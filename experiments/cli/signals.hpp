// Turns Ctrl-C into a request to stop, so that a study's runs can save their checkpoints before the process ends.
#pragma once

#include <stop_token>
#include <thread>

namespace gridfront::detail::experiments::cli {

/// While this object lives, SIGINT (Ctrl-C) or SIGTERM requests a stop on the given stop source. A second signal, two
/// seconds or more after the first, ends the process as usual. Only one StopOnSignal may exist at a time.
class StopOnSignal {
 public:
  explicit StopOnSignal(std::stop_source stop);
  StopOnSignal(const StopOnSignal&) = delete;
  StopOnSignal& operator=(const StopOnSignal&) = delete;
  ~StopOnSignal();

  /// Requests the stop now if a signal has arrived. Calling this is optional: a background thread also makes the
  /// request, but a moment after the signal.
  void poll();

 private:
  using Handler = void (*)(int);

  std::stop_source stop_;
  std::thread watcher_;  ///< Requests the stop, which a signal handler cannot safely do itself.
  Handler previous_interrupt_handler_;
  Handler previous_terminate_handler_;
};

}  // namespace gridfront::detail::experiments::cli
