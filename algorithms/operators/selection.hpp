// Parent and survivor selection, as the built-in genetic algorithms do them, for use in your own Algorithm too.
#pragma once

#include <cstddef>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::operators {

/// Tournament selection: draws `entrants` indices below `count`, with replacement, and returns the best of them.
/// `is_better(a, b)` says whether index a beats index b. A tie goes to the one that was drawn first.
template <class IsBetter>
[[nodiscard]] std::size_t tournament_selection(std::size_t count, std::size_t entrants, RandomStream& random,
                                               IsBetter is_better) {
  std::size_t winner = random.index(count);
  for (std::size_t round = 1; round < entrants; ++round) {
    const std::size_t challenger = random.index(count);
    if (is_better(challenger, winner)) winner = challenger;
  }
  return winner;
}

/// The survivor selection of NSGA-II (Deb and others, 2002): the best `count` solutions of the pool, best first. They
/// are ordered by non-dominated rank, and within a rank by falling crowding distance. Ties are broken at random. With
/// one objective, the order is simply by constraint violation and then by objective value.
[[nodiscard]] Population select_by_rank_and_crowding(Population pool, std::size_t count, RandomStream& random);

}  // namespace gridfront::operators
