// Reading, atomic writing and hashing of files.
#pragma once

#include <cstddef>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

#include "gridfront/framework/system_errors.hpp"

namespace gridfront::detail {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// Reads a whole file. Throws InputError if it is missing, unreadable or longer than `max_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Writes a file atomically. The content goes to a temporary file, which commit() renames, so neither a reader nor a
/// crash can see half of it. Without commit(), the old file stays as it was. Throws WriteError.
class DraftFile {
 public:
  /// Who chose the path. If gridfront chose it, as for a file within a result folder, a symbolic link there is replaced
  /// and not followed, since the folder may come from anyone. A path that the user named may be a link, a pipe or a
  /// device such as /dev/stdout, and is then written to directly.
  enum class Naming { by_program, by_user };

  explicit DraftFile(std::filesystem::path path, Naming naming = Naming::by_program);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile();

  void append(std::string_view content);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;  ///< The temporary file. Empty if there is none.
  int descriptor_ = -1;
};

/// Writes a whole file through a DraftFile.
void write_file(const std::filesystem::path& path, std::string_view content,
                DraftFile::Naming naming = DraftFile::Naming::by_program);

/// Flushes a folder's entries to disk, so that deleted files stay deleted after a power cut.
void sync_folder(const std::filesystem::path& folder);

/// The 128-bit XXH3 hash in hexadecimal, as `xxhsum -H2` prints it.
[[nodiscard]] std::string content_hash(std::string_view bytes);
/// The content_hash() of a file of any size. Throws InputError.
[[nodiscard]] std::string file_hash(const std::filesystem::path& path);

}  // namespace gridfront::detail
