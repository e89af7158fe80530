#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront {

void register_dispatch(Registry& registry);

}  // namespace gridfront
