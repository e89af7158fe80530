#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront {

void register_bidding(Registry& registry);

}  // namespace gridfront
