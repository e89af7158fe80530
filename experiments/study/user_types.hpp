// Tells the algorithm and problem types that a user or a plugin has added to a registry from those that are built in. A
// type is the name under `type` in a configuration, such as "nsga2". Only users' types need extra checks, such as
// whether they may be called from several threads, and whether an algorithm saves all of its state.
#pragma once

#include <set>
#include <string>

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// All algorithms and problems that come with gridfront. It is built once and never changes.
[[nodiscard]] const Registry& builtin_types();

/// These two return the names of the types in `registry` that are not in builtin_types().
[[nodiscard]] std::set<std::string> user_algorithm_types(const Registry& registry);
[[nodiscard]] std::set<std::string> user_problem_types(const Registry& registry);

}  // namespace gridfront::detail::experiments
