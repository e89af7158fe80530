#pragma once

#include <exception>
#include <functional>
#include <mutex>
#include <stop_token>
#include <string>
#include <vector>

#include "gridfront/experiments/analysis/warnings.hpp"
#include "gridfront/experiments/execution/work.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// Passes one call's progress and messages to the caller's callbacks, one at a time, from any thread. If a callback
/// throws, this requests a stop and keeps the exception, so that the runs can save their checkpoints first.
class Listener {
 public:
  /// The options must outlive it.
  explicit Listener(const StudyOptions& options);

  /// Stopped by the caller's token, by a callback that throws, or by whoever holds a copy.
  [[nodiscard]] std::stop_source stop_source() const { return stop_; }
  [[nodiscard]] bool stop_requested() const { return stop_.stop_requested(); }

  void start_progress(const Study& study, const TaskQueue& queue);
  void add_progress(const ProgressDelta& delta);
  void end_progress();

  /// A notice that starts with warning_lead is sent as a warning.
  void notify(const std::vector<std::string>& notices);
  void notify(const Warnings& warnings);

  /// The errors that have been sent. No other thread may be using this object.
  [[nodiscard]] const std::vector<std::string>& errors() const { return errors_; }
  void rethrow_callback_exception() const;

 private:
  template <class Value>
  void call(const std::function<void(const Value&)>& callback, const Value& value);

  const StudyOptions& options_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> forward_stop_;
  std::mutex mutex_;
  Progress progress_;
  std::vector<std::string> errors_;
  std::exception_ptr exception_;
};

/// A notice as a note, or as a warning if it starts with warning_lead.
[[nodiscard]] Message message_of(const std::string& notice);

}  // namespace gridfront::detail::experiments
