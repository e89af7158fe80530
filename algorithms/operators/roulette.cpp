#include "gridfront/algorithms/operators/roulette.hpp"

#include <numeric>

namespace gridfront::detail::algorithms {

Roulette::Roulette(std::vector<double> weights) : thresholds_(std::move(weights)), alias_(thresholds_.size()) {
  const double mean =
      std::accumulate(thresholds_.begin(), thresholds_.end(), 0.0) / static_cast<double>(thresholds_.size());
  std::iota(alias_.begin(), alias_.end(), std::size_t{0});
  std::vector<std::size_t> underfull;
  std::vector<std::size_t> overfull;
  for (std::size_t i = 0; i < thresholds_.size(); ++i) {
    thresholds_[i] /= mean;
    (thresholds_[i] < 1 ? underfull : overfull).push_back(i);
  }
  while (!underfull.empty() && !overfull.empty()) {
    const std::size_t filled = underfull.back();
    const std::size_t donor = overfull.back();
    underfull.pop_back();
    alias_[filled] = donor;
    thresholds_[donor] -= 1 - thresholds_[filled];
    if (thresholds_[donor] < 1) {
      overfull.pop_back();
      underfull.push_back(donor);
    }
  }
}

}  // namespace gridfront::detail::algorithms
