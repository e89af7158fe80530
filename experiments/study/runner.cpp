#include "gridfront/experiments/study/runner.hpp"

#include <chrono>

#include <fmt/core.h>

#include "gridfront/framework/pareto/compromise.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/search/threads.hpp"

namespace gridfront {
namespace {

std::string why_no_front(const Problem& problem, const SearchState& state) {
  if (state.non_finite == state.evaluations) return "every evaluation gave a NaN or an infinity";
  const Audit audit = problem.audit(state.archive.members().front()->variables);
  return fmt::format("no feasible solution was found; in the nearest, {}",
                     audit.breaches.empty() ? "a limit is missed by a hair" : audit.breaches.front());
}

void run_one(const Study& study, const Contender& contender, const RunEvents& events, RunResult& run) {
  const SearchSettings settings{.seed = run.seed,
                                .evaluations = study.evaluations,
                                .archive_size = study.archive_size,
                                .concurrent_runs = study.run_count()};
  const auto start = std::chrono::steady_clock::now();
  const auto algorithm = study.registry.make_algorithm(contender.options, search_space(*study.problem));
  SearchState state = run_search(*study.problem, *algorithm, settings, [&](const SearchState& now) {
    if (events.on_generation) events.on_generation(now.evaluations - run.evaluations);
    run.evaluations = now.evaluations;
    return true;
  });
  run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  run.non_finite = state.non_finite;
  run.history = std::move(state.history);

  const Population front = state.front();
  run.front = costs_of(front);
  if (front.empty()) {
    run.failure = why_no_front(*study.problem, state);
  } else {
    run.compromise = fuzzy_compromise(run.front, study.compromise_weights);
  }
  if (events.on_finish) events.on_finish(run, front);
}

}  // namespace

std::vector<RunResult> run_study(const Study& study, const RunEvents& events) {
  std::vector<RunResult> runs(study.run_count());
  parallel_for(runs.size(), [&](std::size_t index) {
    const Contender& contender = study.contenders[index / study.seeds.size()];
    RunResult& run = runs[index] = {contender.name, study.seeds[index % study.seeds.size()]};
    try {
      run_one(study, contender, events, run);
    } catch (const std::exception& error) {
      run.failure = fmt::format("the run stopped: {}", error.what());
      run.front.clear();
    }
  });
  return runs;
}

}  // namespace gridfront
