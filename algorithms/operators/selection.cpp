#include "gridfront/algorithms/operators/selection.hpp"

#include <algorithm>
#include <numeric>

#include "gridfront/framework/pareto/dominance.hpp"

namespace gridfront::operators {

Population select_by_rank_and_crowding(Population pool, std::size_t count, RandomStream& random) {
  random.shuffle(std::span(pool));
  Population best;
  for (const std::vector<std::size_t>& members : sort_into_fronts(pool)) {
    if (best.size() == count) break;
    Population front;
    for (const std::size_t member : members) front.push_back(std::move(pool[member]));
    const std::vector<double> distances = crowding_distances(front);

    // Equal distances fall back on the place in the shuffled pool.
    std::vector<std::size_t> order(front.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(-distances[i], members[i]); });
    order.resize(std::min(order.size(), count - best.size()));
    for (const std::size_t i : order) best.push_back(std::move(front[i]));
  }
  return best;
}

}  // namespace gridfront::operators
