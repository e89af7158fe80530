#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "gridfront/framework/registry.hpp"

namespace gridfront {

/// Rises whenever a plugin built against the earlier headers would have to be built again.
inline constexpr int plugin_interface_version = 1;

/// A plugin that is missing, damaged or of another version.
class PluginError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Where a plugin is looked for by name: the folders of GRIDFRONT_PLUGIN_PATH, then the one that comes with the
/// program.
[[nodiscard]] std::vector<std::filesystem::path> plugin_folders();

/// The file of a plugin. `name` is a path from `folder` if it has a slash or ends in ".so", and otherwise stands for
/// <name>.so in one of plugin_folders(). Throws PluginError, saying where it looked, if there is none.
[[nodiscard]] std::filesystem::path find_plugin(std::string_view name, const std::filesystem::path& folder = {});

/// Runs the plugin's code, which adds its algorithms, problems and solvers to the registry. It stays loaded, and a
/// registry that has it already is left as it is. Throws PluginError.
void load_plugin(const std::filesystem::path& file, Registry& registry);

}  // namespace gridfront

/// Begins the one function of a plugin:
///
///     GRIDFRONT_PLUGIN(registry) { registry.add_problem(...); }
#define GRIDFRONT_PLUGIN(registry)                                           \
  extern "C" [[gnu::visibility("default")]] int gridfront_plugin_version() { \
    return gridfront::plugin_interface_version;                              \
  }                                                                          \
  extern "C" [[gnu::visibility("default")]] void gridfront_plugin_register(gridfront::Registry&(registry))
