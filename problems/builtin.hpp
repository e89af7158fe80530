// The list of optimisation problems that ship with gridfront.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems {

/// Adds the five microgrid problems and the benchmark functions to the registry, so that a configuration can choose one
/// by its `problem.type`.
void register_builtin_problems(Registry& registry);

}  // namespace gridfront::detail::problems
