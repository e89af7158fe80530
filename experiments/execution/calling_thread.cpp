#include "gridfront/experiments/execution/calling_thread.hpp"

#include "gridfront/experiments/study/user_types.hpp"
#include "gridfront/framework/batch.hpp"
#include "gridfront/framework/search/threads.hpp"

// Only an object shows whether it is of a batch class. A factory may choose the class by its options, so
// an object is made for each use of one of the user's types.

namespace gridfront::detail::experiments {
namespace {

bool has_batch_problem(const ResultStore& store, const Registry& registry) {
  const std::set<std::string> user_types = user_problem_types(registry);
  if (user_types.empty()) return false;
  std::set<std::string> tried;
  for (const CasePlan& plan : store.study().cases) {
    if (!tried.insert(plan.problem_hash).second) continue;
    const Config config = store.config(plan);
    const Config* type = config.has("problem") ? config["problem"].find("type") : nullptr;
    if (type == nullptr || !user_types.contains(type->text)) continue;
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
  const std::set<std::string> user_types = user_algorithm_types(registry);
  if (user_types.empty()) return false;
  const auto has_user_type = [&](const Config& algorithm) { return user_types.contains(algorithm["type"].text); };
  for (const CasePlan& plan : store.study().cases) {
    if (std::ranges::none_of(store.config(plan)["algorithms"].items, has_user_type)) continue;
    const Case built = store.build_case(plan, registry);
    for (const AlgorithmConfig& config : built.algorithms) {
      if (!has_user_type(config.options)) continue;
      const auto algorithm = registry.make_algorithm(config.options, search_space(*built.problem));
      if (dynamic_cast<const BatchAlgorithm*>(algorithm.get()) != nullptr) return true;
    }
  }
  return false;
}

}  // namespace gridfront::detail::experiments
