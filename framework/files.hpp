#pragma once

#include <cstddef>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

#include "gridfront/framework/system_errors.hpp"

namespace gridfront::detail {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// The whole of a file. Throws InputError if it is missing, unreadable or longer than `max_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Writes a file in pieces, and puts it in place in one move, so that neither a reader nor a crash finds half of it.
/// Without commit(), the file stays as it was. A link is replaced, not followed, as a folder may be from anyone. Throws
/// WriteError.
class DraftFile {
 public:
  enum class Naming { by_program, by_user };

  /// What the user has named may be a link, pipe or device, such as /dev/stdout, and is then written through.
  explicit DraftFile(std::filesystem::path path, Naming naming = Naming::by_program);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile();

  void append(std::string_view content);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;  ///< Empty if there is none to move or remove.
  int descriptor_ = -1;
};

/// The same in one piece.
void write_file(const std::filesystem::path& path, std::string_view content,
                DraftFile::Naming naming = DraftFile::Naming::by_program);

/// Makes what has been removed from a folder stay so, even after a power cut.
void sync_folder(const std::filesystem::path& folder);

/// XXH3 with 128 bits in hexadecimal, as `xxhsum -H2` prints it.
[[nodiscard]] std::string content_hash(std::string_view bytes);
/// The same of a file of any size. Throws InputError.
[[nodiscard]] std::string file_hash(const std::filesystem::path& path);

}  // namespace gridfront::detail
