// Non-parametric tests for comparing algorithms. They give the same results as SciPy with its default settings.
#pragma once

#include <cstddef>
#include <vector>

namespace gridfront::detail::experiments {

/// Returns the rank of each value, where 1 is the smallest. Equal values share the mean of their ranks.
[[nodiscard]] std::vector<double> ranks_of(const std::vector<double>& values);

struct MannWhitney {
  /// The number of pairs in which the first sample's value is the greater, with each tie counted as half.
  double u = 0;
  double p = 1;  ///< The two-sided p-value.
};

/// The Mann-Whitney U test of two independent samples, neither of which may be empty. The p-value is exact if there are
/// no ties and either sample has at most 8 values. Otherwise it comes from the normal approximation, with corrections
/// for ties and continuity.
[[nodiscard]] MannWhitney mann_whitney(const std::vector<double>& one, const std::vector<double>& other);

/// Applies Holm's step-down correction for multiple comparisons. The adjusted p-values keep the order of the input.
[[nodiscard]] std::vector<double> holm(const std::vector<double>& p_values);

struct Friedman {
  std::vector<double> mean_ranks;  ///< For each treatment, its mean rank over the blocks.
  double chi_squared = 0;
  double p = 1;
};

/// Friedman's test of whether two or more treatments (algorithms) differ. Each block (test problem) has one value for
/// each treatment. The statistic is corrected for ties, and p is 1 if all mean ranks are equal.
[[nodiscard]] Friedman friedman(const std::vector<std::vector<double>>& blocks);

}  // namespace gridfront::detail::experiments
