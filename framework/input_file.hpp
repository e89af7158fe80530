// Reads a user's data file directly, for commands such as `gridfront inspect` and `gridfront simulate`. A problem reads
// its files through Inputs instead, which also records the data for the result folder.
#pragma once

#include <filesystem>
#include <string_view>

#include "gridfront/framework/inputs.hpp"

namespace gridfront::detail {

/// A notice is a message for the user about the inputs, held as a plain string (see Inputs::notice()). One that starts
/// with this prefix is a warning.
inline constexpr std::string_view warning_lead = "warning: ";

/// Reads and decodes a data file. Throws InputError if it exceeds the limits on its size, its number of lines or their
/// length.
[[nodiscard]] InputFile read_input_file(const std::filesystem::path& path);

}  // namespace gridfront::detail
