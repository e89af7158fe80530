#include "gridfront/experiments/statistics/quantiles.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gridfront::detail::experiments {

double sample_quantile(std::vector<double> sample, double share) {
  if (sample.empty()) return std::numeric_limits<double>::quiet_NaN();
  std::ranges::sort(sample);
  const double position = share * static_cast<double>(sample.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const double rest = position - std::floor(position);
  if (rest == 0 || std::isinf(sample[below])) return sample[below];
  return sample[below] + rest * (sample[below + 1] - sample[below]);
}

}  // namespace gridfront::detail::experiments
