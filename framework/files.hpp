#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace gridfront {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// The whole of a file. Throws InputError if it is missing, unreadable or longer than `max_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Replaces the file in one move, so that a reader never sees half of it. Throws std::runtime_error on failure.
void write_file(const std::filesystem::path& path, std::string_view content);

/// XXH3 with 128 bits in hexadecimal, as `xxhsum -H2` prints it.
[[nodiscard]] std::string content_hash(std::string_view bytes);

}  // namespace gridfront
