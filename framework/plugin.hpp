// The header that a plugin includes. A plugin is a shared library that adds algorithms, problems or solvers to the
// Registry, the table of the types that a configuration can name.
#pragma once

#include "gridfront/framework/inputs.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront {

/// This rises whenever plugins have to be compiled again. A plugin that was built with another value is refused.
inline constexpr int plugin_interface_version = 2;

}  // namespace gridfront

/// Begins a plugin's entry point, which gridfront calls after loading it:
///
///     GRIDFRONT_PLUGIN(registry) { registry.add_problem(...); }
#define GRIDFRONT_PLUGIN(registry)                                           \
  extern "C" [[gnu::visibility("default")]] int gridfront_plugin_version() { \
    return gridfront::plugin_interface_version;                              \
  }                                                                          \
  extern "C" [[gnu::visibility("default")]] void gridfront_plugin_register(gridfront::Registry&(registry))
