#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::bidding {

void register_bidding(Registry& registry);

}  // namespace gridfront::detail::problems::bidding
