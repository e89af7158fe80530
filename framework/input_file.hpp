#pragma once

#include <filesystem>
#include <string_view>

#include "gridfront/framework/inputs.hpp"

namespace gridfront::detail {

/// What a notice starts with if it is a warning.
inline constexpr std::string_view warning_lead = "warning: ";

/// Reads a user's data file, within the limits on its size, its lines and their length.
[[nodiscard]] InputFile read_input_file(const std::filesystem::path& path);

}  // namespace gridfront::detail
