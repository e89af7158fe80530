#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>

#include "gridfront/framework/registry.hpp"
#include "gridfront/framework/system_errors.hpp"

namespace gridfront::detail {

/// The file of a plugin. `name` is a path from `folder` if it has a slash or ends in ".so". Otherwise it stands for
/// <name>.so in a folder of GRIDFRONT_PLUGIN_PATH, or in the one that comes with the program. Throws PluginError,
/// saying where it looked, if there is none.
[[nodiscard]] std::filesystem::path find_plugin(std::string_view name, const std::filesystem::path& folder = {});

/// Runs the plugin's code, which adds its algorithms, problems and solvers to the registry. It stays loaded, and a
/// registry that has it already is left as it is. Throws PluginError.
void load_plugin_file(const std::filesystem::path& file, Registry& registry);

}  // namespace gridfront::detail
