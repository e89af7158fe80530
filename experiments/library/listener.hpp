// Connects a call of a public function, such as run_study(), to the user's callbacks and stop token in StudyOptions.
//
// Inside the library, a message that is not an error is a plain string called a notice. A notice that starts with
// `warning_lead` ("warning: ") is a warning, and any other is a note.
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

/// Passes progress and messages to the callbacks on_progress and on_message. Any thread may report, and the callbacks
/// are called one at a time. If a callback throws, the Listener requests a stop and keeps the exception for later, so
/// that the runs can save their checkpoints first.
class Listener {
 public:
  /// The options must outlive the Listener.
  explicit Listener(const StudyOptions& options);

  /// A stop is requested by the user's stop token, by a callback that throws, or through a copy of this source.
  [[nodiscard]] std::stop_source stop_source() const { return stop_; }
  [[nodiscard]] bool stop_requested() const { return stop_.stop_requested(); }

  /// These three each call on_progress. The first sets the totals from the tasks in `queue`, the second adds finished
  /// work, and the third marks the progress as final.
  void start_progress(const Study& study, const TaskQueue& queue);
  void add_progress(const ProgressDelta& delta);
  void end_progress();

  /// Sends each notice to on_message, as a note or a warning.
  void notify(const std::vector<std::string>& notices);
  /// Sends the notices and then the errors, and keeps the errors for errors().
  void notify(const Warnings& warnings);

  /// The errors that have been sent. No other thread may be using this object.
  [[nodiscard]] const std::vector<std::string>& errors() const { return errors_; }
  /// Does nothing if no callback has thrown.
  void rethrow_callback_exception() const;

 private:
  /// Calls the callback, unless it is empty or a callback has already thrown. The caller must hold `mutex_`.
  template <class Value>
  void call(const std::function<void(const Value&)>& callback, const Value& value);

  const StudyOptions& options_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> forward_stop_;  ///< Passes a stop from the user's token on to `stop_`.
  std::mutex mutex_;
  Progress progress_;
  std::vector<std::string> errors_;
  std::exception_ptr exception_;
};

/// Converts a notice to a note, or to a warning without its prefix.
[[nodiscard]] Message message_of(const std::string& notice);

}  // namespace gridfront::detail::experiments
