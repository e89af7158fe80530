#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

enum class Family { normal, weibull, rayleigh, beta };

/// The families' names, in the order of their values.
[[nodiscard]] std::vector<std::string> family_names();

struct Moments {
  double mean = 0;
  double deviation = 0;  ///< A Rayleigh distribution has its own, and ignores this.
};

/// The rule that the moments break, if no distribution of the family has them.
[[nodiscard]] std::optional<std::string> impossible_moments(Family family, const Moments& moments);

/// The deviation, over the mean, that quantile() turns into a Weibull distribution of that shape.
[[nodiscard]] double weibull_relative_sd(double shape);

/// Of the standard normal distribution: the value below which `probability` lies, and the reverse.
[[nodiscard]] double normal_score(double probability);
[[nodiscard]] double normal_probability(double score);

/// The value below which `probability` of the distribution lies. Without deviation it is the mean.
[[nodiscard]] double quantile(Family family, const Moments& moments, double probability);

/// Uniform draws whose normal scores follow an AR(1) process with the given correlation from each to the next. Put
/// through quantile(), they give calm and windy spells while every hour keeps its own distribution (a Gaussian copula).
[[nodiscard]] std::vector<double> correlated_uniforms(std::size_t count, double correlation, RandomStream& random);

}  // namespace gridfront::detail::problems
