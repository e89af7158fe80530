#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <vector>

namespace gridfront::detail {

/// Cuts batch after batch into blocks, and runs them in parallel.
///
/// A block costs a simulation's whole latency however small it is, so there are as few as keep the threads busy, and
/// none left over for a quick thread to steal. Cores do differ in speed, by design or because another tenant shares
/// them, so each block is sized by how fast its thread has lately been.
class BlockRunner {
 public:
  /// `threads` is how many one batch may count on.
  explicit BlockRunner(std::size_t threads);

  /// Calls `work` on ranges of slots that together cover 0 to `slots` once.
  void run(std::size_t slots, const std::function<void(std::size_t first, std::size_t end)>& work);

 private:
  [[nodiscard]] std::size_t fair_share(std::size_t thread, std::size_t groups_left, std::size_t blocks_left) const;

  std::size_t threads_;
  std::size_t group_size_;  ///< Blocks are whole groups, so that they fill the SIMD vectors.
  std::size_t most_groups_;
  std::vector<double> groups_per_second_;  ///< By thread; 0 until it has done a block.
  std::mutex mutex_;
};

}  // namespace gridfront::detail
