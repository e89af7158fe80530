// Compares algorithms on one quality indicator, given each algorithm's sample of values over the seeds. Every pair is
// tested with the Mann-Whitney U test, and Holm's method corrects the p-values for multiple comparisons.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront::detail::experiments {

/// The conventional significance level, used by all tests.
inline constexpr double significance = 0.05;

/// The minimum, quartiles and maximum of a sample. A NaN in the sample stands for a failed run, and counts as
/// infinitely bad in the given sense.
struct FiveNumberSummary {
  double min = 0;
  double lower_quartile = 0;
  double median = 0;
  double upper_quartile = 0;
  double max = 0;

  [[nodiscard]] static FiveNumberSummary of(std::vector<double> sample, Sense sense);
  [[nodiscard]] double interquartile_range() const { return upper_quartile - lower_quartile; }
};

/// The two-sided Mann-Whitney test between the algorithms with the indices `one` and `other`.
struct PairwiseTest {
  enum class Verdict { better, worse, no_difference, too_few_seeds };

  std::size_t one = 0;
  std::size_t other = 0;
  double u = 0;  ///< The U statistic: the pairs of runs in which `one` has the greater value, with ties as half.
  double p = 1;
  double p_holm = 1;  ///< The p-value after Holm's correction.
  /// Vargha and Delaney's effect size: the probability that a run of `one` beats a run of `other`, with ties as half.
  double a12 = 0.5;
  Verdict verdict = Verdict::no_difference;  ///< How `one` compares with `other`.
};

[[nodiscard]] std::string_view name_of(PairwiseTest::Verdict verdict);

/// The comparison of several algorithms on one indicator.
struct Comparison {
  std::vector<FiveNumberSummary> summaries;  ///< One for each algorithm.
  std::vector<double> ranks;                 ///< The rank of each algorithm's median, where 1 is the best.
  std::vector<PairwiseTest> tests;           ///< One for each unordered pair of algorithms.
  std::size_t seeds_needed = 0;  ///< With fewer seeds, not even samples without overlap would differ significantly.

  /// Returns the index of the algorithm with the best median, or of the first one in a tie.
  [[nodiscard]] std::size_t best_algorithm() const;
  /// Returns the tests that involve the best algorithm, with the two sides swapped where needed so that `one` is that
  /// algorithm. `a12` and `verdict` follow the swap, but `u` does not.
  [[nodiscard]] std::vector<PairwiseTest> tests_of_best() const;
  /// Whether there are other algorithms, and the best one is significantly better than each.
  [[nodiscard]] bool best_beats_all() const;
};

/// `samples` has one sample for each algorithm, all of the same size. `sense` says whether more or less is better.
[[nodiscard]] Comparison compare(const std::vector<std::vector<double>>& samples, Sense sense);

}  // namespace gridfront::detail::experiments
