#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront {

void register_offgrid(Registry& registry);

}  // namespace gridfront
