// Tests on ranks, with the results that SciPy gives by default.
#pragma once

#include <cstddef>
#include <vector>

namespace gridfront::detail::experiments {

/// From 1 for the least. Equal values share the mean of their ranks.
[[nodiscard]] std::vector<double> ranks_of(const std::vector<double>& values);

struct MannWhitney {
  double u = 0;  ///< The pairs in which the first sample's value is greater, and half of those that are equal.
  double p = 1;  ///< Two-sided.
};

/// Exact without ties if either sample has at most 8 values, and otherwise the normal approximation with corrections
/// for ties and continuity. Neither sample may be empty.
[[nodiscard]] MannWhitney mann_whitney(const std::vector<double>& one, const std::vector<double>& other);

/// The p-values with Holm's correction, in their own order.
[[nodiscard]] std::vector<double> holm(const std::vector<double>& p_values);

struct Friedman {
  std::vector<double> mean_ranks;
  double chi_squared = 0;
  double p = 1;
};

/// Each block has a value for each of two or more treatments. With the correction for ties; where all are tied, p is 1.
[[nodiscard]] Friedman friedman(const std::vector<std::vector<double>>& blocks);

}  // namespace gridfront::detail::experiments
