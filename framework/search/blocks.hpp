// How the search loop (driver.hpp) shares the evaluation of one generation's candidates among threads.
#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <vector>

namespace gridfront::detail {

/// Splits each generation into blocks of consecutive candidates, and evaluates the blocks in parallel.
///
/// The candidates of a block are simulated together, in SIMD vectors. A small block takes almost as long as a large
/// one, because a simulation is a long chain of dependent steps. So there are only as many blocks as keep the threads
/// busy, which leaves nothing for work stealing to balance. Instead, each block's size is in proportion to how fast its
/// thread was in recent generations. Threads differ in speed on hybrid processors and on shared machines.
class BlockRunner {
 public:
  /// `threads` is how many threads one generation can expect to get.
  explicit BlockRunner(std::size_t threads);

  /// Calls `work` on ranges [first, end) that together cover each candidate's index once. `slots` is the number of
  /// candidates.
  void run(std::size_t slots, const std::function<void(std::size_t first, std::size_t end)>& work);

 private:
  /// How many of the remaining groups this thread should take as its next block, given its speed.
  [[nodiscard]] std::size_t fair_share(std::size_t thread, std::size_t groups_left, std::size_t blocks_left) const;

  std::size_t threads_;
  /// The candidates in a group. A block is a whole number of groups, so that it fills the SIMD vectors.
  std::size_t group_size_;
  std::size_t max_groups_;                 ///< The most groups in one block.
  std::vector<double> groups_per_second_;  ///< Each thread's recent speed, or 0 until it has done a block.
  std::mutex mutex_;
};

}  // namespace gridfront::detail
