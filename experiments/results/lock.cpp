#include "gridfront/experiments/results/lock.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "gridfront/framework/errors.hpp"

namespace gridfront::detail::experiments {
namespace {

// The file stays empty. A lock on its first byte is the gate, and each shard of each count has a byte further on.
constexpr std::size_t gate_byte = 0;
constexpr std::size_t bytes_in_all = (Shard::most + 1) * Shard::most;

struct flock lock_on(short kind, std::size_t first, std::size_t end) {
  struct flock range {};
  range.l_type = kind;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(first);
  range.l_len = static_cast<off_t>(end - first);
  return range;
}

std::string last_error() {
  return std::generic_category().message(errno);
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder, Shard shard) : file_(folder / ".lock") {
  const SourceLocation place{folder.string()};
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(place, fmt::format("cannot be made a folder ({}); choose another with --out", error.message()));
  descriptor_ = open(file_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw InputError(place, fmt::format("cannot be written to: {}", last_error()));

  try {
    const std::size_t first = shard.count * Shard::most;
    const std::size_t own = first + shard.index;
    const auto is_free = [&] {
      return !others_hold(1, first) && !others_hold(own, own + 1) &&
             !others_hold(first + shard.count, bytes_in_all + 1);
    };
    // Looked at first so as not to wait in vain, but taken only within the gate: one that waits there is not yet at
    // work.
    if (is_free()) {
      enter_gate();
      if (is_free() && set(F_OFD_SETLK, F_WRLCK, own)) return;
    }
    throw InputError(place, "is in use by another gridfront; wait for it to end, or choose another folder with --out");
  } catch (...) {
    close(descriptor_);
    throw;
  }
}

FolderLock::~FolderLock() {
  close(descriptor_);
}

void FolderLock::enter_gate() const {
  while (!set(F_OFD_SETLKW, F_WRLCK, gate_byte)) {
  }
}

void FolderLock::leave_gate() const {
  static_cast<void>(set(F_OFD_SETLK, F_UNLCK, gate_byte));
}

bool FolderLock::is_alone() const {
  return !others_hold(1, bytes_in_all + 1);
}

bool FolderLock::others_hold(std::size_t first, std::size_t end) const {
  struct flock range = lock_on(F_WRLCK, first, end);
  return fcntl(descriptor_, F_OFD_GETLK, &range) != 0 || range.l_type != F_UNLCK;
}

bool FolderLock::set(int command, short kind, std::size_t byte) const {
  struct flock range = lock_on(kind, byte, byte + 1);
  if (fcntl(descriptor_, command, &range) == 0) return true;
  if (errno == EAGAIN || errno == EACCES || errno == EINTR) return false;
  throw InputError({file_.string()},
                   fmt::format("cannot be locked ({}); choose a folder on a file system with locks", last_error()));
}

}  // namespace gridfront::detail::experiments
