#pragma once

#include <cstddef>
#include <span>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront {

/// The best of `entrants` indices drawn below `count`. As they are drawn at random, so is the winner of a tie.
template <class IsBetter>
[[nodiscard]] std::size_t tournament(std::size_t count, std::size_t entrants, RandomStream& random,
                                     IsBetter is_better) {
  std::size_t winner = random.index(count);
  for (std::size_t round = 1; round < entrants; ++round) {
    const std::size_t challenger = random.index(count);
    if (is_better(challenger, winner)) winner = challenger;
  }
  return winner;
}

/// The best `count` of the pool, best first: by Pareto rank, and within a rank the less crowded. Ties are drawn from
/// `random`. With one objective that is simply by violation and cost.
[[nodiscard]] Population best_by_rank_and_crowding(Population pool, std::size_t count, RandomStream& random);

}  // namespace gridfront
