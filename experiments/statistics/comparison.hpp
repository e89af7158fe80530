#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront::detail::experiments {

inline constexpr double significance = 0.05;

/// A sample in five numbers. A NaN in it is a failed run, and counts as infinitely bad.
struct Spread {
  double least = 0;
  double lower_quartile = 0;
  double median = 0;
  double upper_quartile = 0;
  double most = 0;

  [[nodiscard]] static Spread of(std::vector<double> sample, Sense sense);
  [[nodiscard]] double interquartile_range() const { return upper_quartile - lower_quartile; }
};

/// The test between two samples.
struct Duel {
  enum class Verdict { better, worse, no_difference, too_few_seeds };

  std::size_t one = 0;
  std::size_t other = 0;
  double u = 0;
  double p = 1;
  double p_holm = 1;
  double a12 = 0.5;  ///< Vargha and Delaney's effect size: the chance that a run of `one` is the better.
  Verdict verdict = Verdict::no_difference;  ///< On `one`.
};

[[nodiscard]] std::string_view name_of(Duel::Verdict verdict);

/// Several algorithms on one indicator.
struct Comparison {
  std::vector<Spread> spreads;
  std::vector<double> ranks;     ///< Of the medians, from 1 for the best.
  std::vector<Duel> duels;       ///< Each pair once.
  std::size_t seeds_needed = 0;  ///< With fewer, not even samples that do not overlap would differ significantly.

  /// The first with the best median.
  [[nodiscard]] std::size_t leader() const;
  /// The leader's duels, as it sees them.
  [[nodiscard]] std::vector<Duel> leaders_duels() const;
  [[nodiscard]] bool leader_beats_all() const;
};

/// The samples are of one size.
[[nodiscard]] Comparison compare(const std::vector<std::vector<double>>& samples, Sense sense);

}  // namespace gridfront::detail::experiments
