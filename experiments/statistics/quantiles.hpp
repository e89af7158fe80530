#pragma once

#include <vector>

namespace gridfront::detail::experiments {

/// The value at `share` of the way through the sorted sample, between its neighbours in proportion, as NumPy and R give
/// it by default. NaN for an empty sample.
[[nodiscard]] double sample_quantile(std::vector<double> sample, double share);

[[nodiscard]] inline double median(std::vector<double> sample) {
  return sample_quantile(std::move(sample), 0.5);
}

}  // namespace gridfront::detail::experiments
