// Finds plugins and loads them with dlopen. A plugin is a shared library that adds algorithms, problems or solvers to
// the Registry, the table of the types that a configuration can name.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>

#include "gridfront/framework/registry.hpp"
#include "gridfront/framework/system_errors.hpp"

namespace gridfront::detail {

/// The path of a plugin's file. If `name` has a slash or ends in ".so", it is a path relative to `folder`. Otherwise
/// <name>.so is looked for in the colon-separated folders of the environment variable GRIDFRONT_PLUGIN_PATH, and then
/// among the plugins that are installed with gridfront. If there is no such file, it throws a PluginError that says
/// where it looked.
[[nodiscard]] std::filesystem::path find_plugin(std::string_view name, const std::filesystem::path& folder = {});

/// Loads the plugin and calls its entry point, which adds its types to `registry`. Loading the same library into the
/// same registry again does nothing. A plugin is never unloaded.
///
/// Throws PluginError if the file is not a loadable plugin, was built for another version of the plugin interface, or
/// fails to register, for example because one of its names is taken.
void load_plugin_file(const std::filesystem::path& file, Registry& registry);

}  // namespace gridfront::detail
