// Probability distributions for synthetic time series and forecast errors. A distribution is given by its family, mean
// and standard deviation, and is sampled by inverse transform: a uniform draw goes through quantile().

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

enum class Family { normal, weibull, rayleigh, beta };

/// The families' names in a configuration, in the order of the enumerators.
[[nodiscard]] std::vector<std::string> family_names();

struct Moments {
  double mean = 0;
  double deviation = 0;  ///< The standard deviation. A Rayleigh distribution ignores it, as its mean fixes it.
};

/// If no distribution of the family has these moments, returns the condition that they violate, for an error message.
[[nodiscard]] std::optional<std::string> impossible_moments(Family family, const Moments& moments);

/// Returns the coefficient of variation (deviation / mean) for which quantile() uses a Weibull distribution of this
/// shape k. It is k^(-1/1.086), the inverse of Justus's empirical formula for wind speeds.
[[nodiscard]] double weibull_relative_sd(double shape);

/// The inverse of the standard normal cumulative distribution function (the probit function).
[[nodiscard]] double normal_score(double probability);
/// The standard normal cumulative distribution function.
[[nodiscard]] double normal_probability(double score);

/// The inverse cumulative distribution function. With a deviation of 0 it returns the mean, except for Rayleigh.
[[nodiscard]] double quantile(Family family, const Moments& moments, double probability);

/// Returns serially correlated uniform draws in (0, 1), by a Gaussian copula: their normal scores follow an AR(1)
/// process with lag-one `correlation`. Put through quantile(), they give runs of high and low values, such as windy and
/// calm spells, while every hour keeps its own marginal distribution.
[[nodiscard]] std::vector<double> correlated_uniforms(std::size_t count, double correlation, RandomStream& random);

}  // namespace gridfront::detail::problems
