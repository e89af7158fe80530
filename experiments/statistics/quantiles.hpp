// Sample quantiles, for summarising repeated runs and timings.
#pragma once

#include <vector>

namespace gridfront::detail::experiments {

/// Returns the quantile at `share`, from 0 to 1, by linear interpolation at position share * (n - 1) of the sorted
/// sample. This is the default definition in NumPy and R. Returns NaN for an empty sample.
[[nodiscard]] double sample_quantile(std::vector<double> sample, double share);

[[nodiscard]] inline double median(std::vector<double> sample) {
  return sample_quantile(std::move(sample), 0.5);
}

}  // namespace gridfront::detail::experiments
