#pragma once

#include "gridfront/framework/inputs.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront {

/// Rises whenever a plugin built against the earlier headers would have to be built again.
inline constexpr int plugin_interface_version = 2;

}  // namespace gridfront

/// Begins the one function of a plugin:
///
///     GRIDFRONT_PLUGIN(registry) { registry.add_problem(...); }
#define GRIDFRONT_PLUGIN(registry)                                           \
  extern "C" [[gnu::visibility("default")]] int gridfront_plugin_version() { \
    return gridfront::plugin_interface_version;                              \
  }                                                                          \
  extern "C" [[gnu::visibility("default")]] void gridfront_plugin_register(gridfront::Registry&(registry))
