#include "gridfront/experiments/study/user_types.hpp"

#include <algorithm>

#include "gridfront/algorithms/builtin.hpp"
#include "gridfront/problems/builtin.hpp"

namespace gridfront::detail::experiments {
namespace {

std::set<std::string> names_not_in(const std::vector<Option>& builtin, const std::vector<Option>& all) {
  std::set<std::string> names;
  for (const Option& type : all) {
    // A user's type may have taken a built-in one's name, so the descriptions are compared too.
    const auto is_same = [&](const Option& other) { return other.name == type.name && other.help == type.help; };
    if (std::ranges::none_of(builtin, is_same)) names.insert(type.name);
  }
  return names;
}

}  // namespace

const Registry& builtin_types() {
  static const Registry builtin = [] {
    Registry registry;
    algorithms::register_builtin_algorithms(registry);
    problems::register_builtin_problems(registry);
    return registry;
  }();
  return builtin;
}

std::set<std::string> user_algorithm_types(const Registry& registry) {
  return names_not_in(builtin_types().algorithms(), registry.algorithms());
}

std::set<std::string> user_problem_types(const Registry& registry) {
  return names_not_in(builtin_types().problems(), registry.problems());
}

}  // namespace gridfront::detail::experiments
