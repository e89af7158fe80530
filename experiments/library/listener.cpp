#include "gridfront/experiments/library/listener.hpp"

#include "gridfront/framework/input_file.hpp"

namespace gridfront::detail::experiments {

Message message_of(const std::string& notice) {
  if (notice.starts_with(warning_lead)) return {Message::Severity::warning, notice.substr(warning_lead.size())};
  return {Message::Severity::note, notice};
}

Listener::Listener(const StudyOptions& options)
    : options_(options), forward_stop_(options.stop_token, [this] { stop_.request_stop(); }) {}

template <class Value>
void Listener::call(const std::function<void(const Value&)>& callback, const Value& value) {
  if (!callback || exception_) return;
  try {
    callback(value);
  } catch (...) {
    exception_ = std::current_exception();
    stop_.request_stop();
  }
}

void Listener::start_progress(const Study& study, const TaskQueue& queue) {
  const std::scoped_lock lock(mutex_);
  progress_ = {.runs = queue.finished_runs(),
               .total_runs = queue.finished_runs() + queue.tasks(Phase::runs).size(),
               .total_baselines = queue.tasks(Phase::baselines).size()};
  for (const Task& task : queue.tasks(Phase::runs))
    progress_.total_evaluations += study.cases[task.case_index].evaluations;
  call(options_.on_progress, progress_);
}

void Listener::add_progress(const ProgressDelta& delta) {
  const std::scoped_lock lock(mutex_);
  progress_.baselines += delta.baselines;
  progress_.runs += delta.runs;
  progress_.evaluations += delta.evaluations;
  progress_.resumed_evaluations += delta.resumed_evaluations;
  call(options_.on_progress, progress_);
}

void Listener::end_progress() {
  const std::scoped_lock lock(mutex_);
  progress_.is_final = true;
  call(options_.on_progress, progress_);
}

void Listener::notify(const std::vector<std::string>& notices) {
  const std::scoped_lock lock(mutex_);
  for (const std::string& notice : notices) call(options_.on_message, message_of(notice));
}

void Listener::notify(const Warnings& warnings) {
  notify(warnings.notices);
  const std::scoped_lock lock(mutex_);
  for (const std::string& error : warnings.errors) {
    errors_.push_back(error);
    call(options_.on_message, Message{Message::Severity::error, error});
  }
}

void Listener::rethrow_callback_exception() const {
  if (exception_) std::rethrow_exception(exception_);
}

}  // namespace gridfront::detail::experiments
