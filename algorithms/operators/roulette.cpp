#include "gridfront/algorithms/operators/roulette.hpp"

#include <numeric>

namespace gridfront::detail::algorithms {

Roulette::Roulette(std::vector<double> weights) : kept_(std::move(weights)), alias_(kept_.size()) {
  const double mean = std::accumulate(kept_.begin(), kept_.end(), 0.0) / static_cast<double>(kept_.size());
  std::iota(alias_.begin(), alias_.end(), std::size_t{0});
  std::vector<std::size_t> light;
  std::vector<std::size_t> heavy;
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    kept_[i] /= mean;
    (kept_[i] < 1 ? light : heavy).push_back(i);
  }
  while (!light.empty() && !heavy.empty()) {
    const std::size_t filled = light.back();
    const std::size_t giver = heavy.back();
    light.pop_back();
    alias_[filled] = giver;
    kept_[giver] -= 1 - kept_[filled];
    if (kept_[giver] < 1) {
      heavy.pop_back();
      light.push_back(giver);
    }
  }
}

}  // namespace gridfront::detail::algorithms
