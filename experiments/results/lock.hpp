#pragma once

#include <cstddef>
#include <filesystem>

namespace gridfront::detail::experiments {

/// One of `count` equal parts of a study's work. The whole is the one part of one.
struct Shard {
  static constexpr std::size_t most = 100000;

  std::size_t index = 0;  ///< From 0.
  std::size_t count = 1;
};

/// Keeps other processes out of a result folder, all but other shards of the same count. The system ends the lock with
/// its process, however that ends, so none is ever stale.
class FolderLock {
 public:
  /// Makes the folder and enters its gate. Throws InputError if the folder is in use.
  FolderLock(const std::filesystem::path& folder, Shard shard);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// One shard at a time is within the gate, and only there may it change what they all share.
  void enter_gate() const;
  void leave_gate() const;
  [[nodiscard]] bool is_alone() const;

 private:
  [[nodiscard]] bool others_hold(std::size_t first, std::size_t end) const;
  [[nodiscard]] bool set(int command, short kind, std::size_t byte) const;

  std::filesystem::path file_;
  int descriptor_ = -1;
};

}  // namespace gridfront::detail::experiments
