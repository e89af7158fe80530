// Finds plugins, which are shared libraries that add to the registry, and loads them with dlopen.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>

#include "gridfront/framework/registry.hpp"
#include "gridfront/framework/system_errors.hpp"

namespace gridfront::detail {

/// The path of a plugin's file. If `name` has a slash or ends in ".so", it is a path relative to `folder`. Otherwise
/// <name>.so is looked for in the folders of GRIDFRONT_PLUGIN_PATH, and then in the folder of the bundled plugins. If
/// there is no such file, it throws a PluginError that says where it looked.
[[nodiscard]] std::filesystem::path find_plugin(std::string_view name, const std::filesystem::path& folder = {});

/// Loads the plugin and lets it add its types to the registry, unless the registry has them already. A plugin is never
/// unloaded. Throws PluginError.
void load_plugin_file(const std::filesystem::path& file, Registry& registry);

}  // namespace gridfront::detail
