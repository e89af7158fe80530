#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <vector>

namespace gridfront::detail {

/// Splits each generation into blocks of consecutive candidates, and evaluates the blocks in parallel.
///
/// A small block takes almost as long as a full one, because a simulation is a long chain of dependent steps. So there
/// are only as many blocks as keep the threads busy, which leaves nothing for work stealing to balance. Instead, each
/// block's size is in proportion to how fast its thread was in recent generations. Threads differ in speed on hybrid
/// processors and on shared machines.
class BlockRunner {
 public:
  /// `threads` is how many threads one generation can expect to get.
  explicit BlockRunner(std::size_t threads);

  /// Calls `work` on ranges [first, end) that together cover each index below `slots` once.
  void run(std::size_t slots, const std::function<void(std::size_t first, std::size_t end)>& work);

 private:
  [[nodiscard]] std::size_t fair_share(std::size_t thread, std::size_t groups_left, std::size_t blocks_left) const;

  std::size_t threads_;
  std::size_t group_size_;  ///< A block is a whole number of groups of this size, so that it fills the SIMD vectors.
  std::size_t max_groups_;
  std::vector<double> groups_per_second_;  ///< Each thread's recent speed, or 0 until it has done a block.
  std::mutex mutex_;
};

}  // namespace gridfront::detail
