#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// `ga`: an elitist real-coded genetic algorithm; for several objectives, on a spread of Tchebycheff weights.
void register_ga(Registry& registry);

}  // namespace gridfront::detail::algorithms
