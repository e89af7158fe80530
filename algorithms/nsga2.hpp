#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// `nsga2`: the non-dominated sorting genetic algorithm of Deb and others (2002).
void register_nsga2(Registry& registry);

}  // namespace gridfront::detail::algorithms
