#include "gridfront/framework/pareto/compromise.hpp"

#include <algorithm>

#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail {

std::size_t fuzzy_compromise(const std::vector<Costs>& front, std::span<const double> weights) {
  std::vector<double> satisfaction;
  for (const Costs& scaled : Scaling::spanning(front).apply(front)) {
    double sum = 0;
    for (std::size_t i = 0; i < scaled.size(); ++i) sum += (weights.empty() ? 1.0 : weights[i]) * (1 - scaled[i]);
    satisfaction.push_back(sum);
  }
  return static_cast<std::size_t>(std::ranges::max_element(satisfaction) - satisfaction.begin());
}

}  // namespace gridfront::detail
