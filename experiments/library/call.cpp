#include "gridfront/experiments/library/call.hpp"

#include <fmt/core.h>

#include "gridfront/experiments/analysis/tables.hpp"
#include "gridfront/experiments/execution/calling_thread.hpp"
#include "gridfront/experiments/formatting.hpp"
#include "gridfront/experiments/report/report.hpp"
#include "gridfront/experiments/report/summary.hpp"
#include "gridfront/experiments/results/prepare_folder.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {

std::size_t thread_count(std::size_t option) {
  if (option > max_threads) throw InputError(fmt::format("threads is {}; it must be at most {}", option, max_threads));
  return option > 0 ? option : available_threads();
}

Results run_call(const StudyOptions& options, const std::function<ResultsState(Listener&)>& body) {
  Listener listener(options);
  std::shared_ptr<ResultsState> state;
  try {
    with_threads(thread_count(options.threads), [&] { state = std::make_shared<ResultsState>(body(listener)); });
  } catch (const std::filesystem::filesystem_error& error) {
    throw WriteError(error.what());
  }
  listener.rethrow_callback_exception();
  state->errors = listener.errors();
  state->threads = options.threads;
  return Results(std::move(state));
}

std::string work_left(const ResultStore& store) {
  const TaskQueue queue(store, {.with_retries = false});
  std::vector<std::string> parts;
  if (const std::size_t runs = queue.tasks(Phase::runs).size(); runs > 0)
    parts.push_back(fmt::format("{} of {}", runs, format_count(store.study().run_count(), "run")));
  if (const std::size_t baselines = queue.tasks(Phase::baselines).size(); baselines > 0)
    parts.push_back(format_count(baselines, "baseline"));
  return join_words(parts, "and");
}

ResultsState finish_study(const ResultStore& store, const Registry& registry, const StudyOptions& options,
                          Listener& listener) {
  const std::vector<std::size_t> featured = featured_cases(store.study(), options.report_cases);
  store.remove_leftovers();
  ResultsState state{store.folder(), registry};
  with_threads_allowed(store, registry, [&] {
    const Findings findings = write_tables(store, registry);
    listener.notify(findings.warnings);
    if (options.report) {
      listener.notify(write_report(store, registry, findings, featured));
    } else {
      remove_report(store.folder());  // An earlier report might contradict the new tables.
    }
    state.summary = closing_summary(store, findings, options.report);
  });
  return state;
}

}  // namespace gridfront::detail::experiments
