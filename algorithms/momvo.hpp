#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// `momvo`: the multi-objective multi-verse optimiser of Mirjalili and others (2017), corrected or as published.
void register_momvo(Registry& registry);

}  // namespace gridfront::detail::algorithms
