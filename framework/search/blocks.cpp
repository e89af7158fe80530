#include "gridfront/framework/search/blocks.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/simd/target.hpp"

namespace gridfront::detail {
namespace {

/// Enough independent work to hide most of a simulation's latency, and little enough to stay in the first-level cache.
constexpr std::size_t max_slots_per_block = 64;

/// Below this, the cost of scheduling a block would outweigh its work, even where vectors are narrower.
constexpr std::size_t min_group_size = 4;

/// Keeps a measured speed finite where the clock has not advanced.
constexpr double min_elapsed_s = 1e-9;

std::size_t divide_up(std::size_t amount, std::size_t divisor) {
  return (amount + divisor - 1) / divisor;
}

}  // namespace

BlockRunner::BlockRunner(std::size_t threads)
    : threads_(threads),
      group_size_(std::max(min_group_size, active_simd_target().lanes)),
      max_groups_(max_slots_per_block / group_size_),
      groups_per_second_(current_threads()) {}

std::size_t BlockRunner::fair_share(std::size_t thread, std::size_t groups_left, std::size_t blocks_left) const {
  double others_sum = 0;
  double others = 0;
  for (std::size_t other = 0; other < groups_per_second_.size(); ++other) {
    if (other == thread || groups_per_second_[other] == 0) continue;
    others_sum += groups_per_second_[other];
    ++others;
  }
  const double own = groups_per_second_[thread];
  const double relative_speed = own > 0 && others > 0 ? own * others / others_sum : 1;
  const std::size_t later_blocks = blocks_left - 1;
  const double share = relative_speed / (relative_speed + static_cast<double>(later_blocks));
  const auto groups = static_cast<std::size_t>(std::round(share * static_cast<double>(groups_left)));
  // Each later block must get at least one group, and no more than its limit.
  const std::size_t least = groups_left - std::min(groups_left - 1, later_blocks * max_groups_);
  return std::clamp(groups, least, std::min(max_groups_, groups_left - later_blocks));
}

void BlockRunner::run(std::size_t slots, const std::function<void(std::size_t, std::size_t)>& work) {
  const std::size_t groups = divide_up(slots, group_size_);
  const std::size_t blocks = std::min(groups, threads_ * divide_up(groups, threads_ * max_groups_));
  std::size_t next_group = 0;
  std::size_t blocks_left = blocks;
  parallel_for(blocks, [&](std::size_t /*block*/) {
    const std::size_t thread = current_thread_index() % groups_per_second_.size();
    std::unique_lock lock(mutex_);
    const std::size_t first = next_group;
    const std::size_t count = fair_share(thread, groups - first, blocks_left--);
    next_group += count;
    lock.unlock();

    const auto start = std::chrono::steady_clock::now();
    work(first * group_size_, std::min(slots, (first + count) * group_size_));
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    lock.lock();
    const double speed = static_cast<double>(count) / std::max(elapsed.count(), min_elapsed_s);
    double& recent = groups_per_second_[thread];
    recent = recent > 0 ? (recent + speed) / 2 : speed;
  });
}

}  // namespace gridfront::detail
