#include "gridfront/experiments/execution/calling_thread.hpp"

#include "gridfront/experiments/study/user_types.hpp"
#include "gridfront/framework/batch.hpp"
#include "gridfront/framework/search/threads.hpp"

// Only an object shows whether it is of a batch class. So one is made for each of the user's types that the study uses.

namespace gridfront::detail::experiments {
namespace {

bool has_batch_problem(const ResultStore& store, const Registry& registry) {
  std::set<std::string> untried = user_problem_types(registry);
  for (const CasePlan& plan : store.study().cases) {
    if (untried.empty()) break;
    const Config config = store.config(plan);
    const Config* type = config.has("problem") ? config["problem"].find("type") : nullptr;
    if (type == nullptr || untried.erase(type->text) == 0) continue;
    if (dynamic_cast<const BatchProblem*>(store.build_problem(plan, registry).get()) != nullptr) return true;
  }
  return false;
}

}  // namespace

void with_threads_allowed(const ResultStore& store, const Registry& registry, const std::function<void()>& work) {
  if (has_batch_problem(store, registry)) return with_threads(1, work);
  work();
}

bool has_batch_algorithm(const ResultStore& store, const Registry& registry) {
  std::set<std::string> untried = user_algorithm_types(registry);
  const auto is_untried = [&](const Config& algorithm) { return untried.contains(algorithm["type"].text); };
  for (const CasePlan& plan : store.study().cases) {
    if (untried.empty()) break;
    if (std::ranges::none_of(store.config(plan)["algorithms"].items, is_untried)) continue;
    const Case built = store.build_case(plan, registry);
    for (const AlgorithmConfig& config : built.algorithms) {
      if (untried.erase(config.options["type"].text) == 0) continue;
      const auto algorithm = registry.make_algorithm(config.options, search_space(*built.problem));
      if (dynamic_cast<const BatchAlgorithm*>(algorithm.get()) != nullptr) return true;
    }
  }
  return false;
}

}  // namespace gridfront::detail::experiments
