// Tells the types that a user or a plugin has added to a registry from those that are built in.
#pragma once

#include <set>
#include <string>

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// All algorithms and problems that come with gridfront. It is built once and never changes.
[[nodiscard]] const Registry& builtin_types();

[[nodiscard]] std::set<std::string> user_algorithm_types(const Registry& registry);
[[nodiscard]] std::set<std::string> user_problem_types(const Registry& registry);

}  // namespace gridfront::detail::experiments
