// Reading a user's data file without an Inputs object, as the commands inspect and simulate do.
#pragma once

#include <filesystem>
#include <string_view>

#include "gridfront/framework/inputs.hpp"

namespace gridfront::detail {

/// Notices are plain strings. One that starts with this prefix is a warning.
inline constexpr std::string_view warning_lead = "warning: ";

/// Reads and decodes a data file. Throws InputError if it exceeds the limits on its size, its number of lines or their
/// length.
[[nodiscard]] InputFile read_input_file(const std::filesystem::path& path);

}  // namespace gridfront::detail
