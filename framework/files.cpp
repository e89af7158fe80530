#include "gridfront/framework/files.hpp"

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fmt/core.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "gridfront/framework/errors.hpp"

namespace gridfront {

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const Place place{path.string()};
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw InputError(place, "this is a folder; name a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(place, fmt::format("cannot be opened: {}", std::generic_category().message(errno)));

  // Read in pieces rather than by size, so that pipes work and endless devices end.
  std::string content;
  std::array<char, 65536> piece{};
  while (file.read(piece.data(), piece.size()) || file.gcount() > 0) {
    content.append(piece.data(), static_cast<std::size_t>(file.gcount()));
    if (content.size() > max_bytes) {
      throw InputError(place, fmt::format("the file is larger than the limit of {} MiB", max_bytes / mebibyte));
    }
  }
  if (file.bad()) throw InputError(place, "the file could not be read to its end");
  return content;
}

void write_file(const std::filesystem::path& path, std::string_view content) {
  // Renaming over a link, pipe or device would replace the thing itself, so those are written through.
  std::error_code error;
  const auto status = std::filesystem::symlink_status(path, error);
  const bool in_place = std::filesystem::exists(status) && !std::filesystem::is_regular_file(status);
  const std::filesystem::path draft = in_place ? path : std::filesystem::path(path.string() + ".partial");

  std::ofstream file(draft, std::ios::binary);
  file.write(content.data(), static_cast<std::streamsize>(content.size()));
  file.close();
  error = file ? std::error_code() : std::error_code(errno, std::generic_category());
  if (file && !in_place) std::filesystem::rename(draft, path, error);
  if (file && !error) return;

  const std::string message = fmt::format("{}: cannot be written: {}", path.string(), error.message());
  if (!in_place) std::filesystem::remove(draft, error);
  throw std::runtime_error(message);
}

std::string content_hash(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace gridfront
