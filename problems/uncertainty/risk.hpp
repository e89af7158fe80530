#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/exact/solvable.hpp"

namespace gridfront::detail::problems {

/// Declares `risk` and `confidence`.
[[nodiscard]] std::vector<Option> risk_keys();

/// From those keys: the share of probability, from the worst scenario on, whose mean counts. It is 1 for the plain
/// mean, and less for the conditional value at risk.
[[nodiscard]] double read_tail(const Config& keys);

/// The weights under which the costs' sum is the mean of the highest that make up `tail` of the probability.
[[nodiscard]] std::vector<double> tail_weights(std::span<const double> costs, std::span<const double> probabilities,
                                               double tail);
[[nodiscard]] double tail_mean(std::span<const double> costs, std::span<const double> probabilities, double tail);

/// The same for an exact model, from each scenario's value of an objective.
[[nodiscard]] Formula tail_formula(std::vector<Expression> values, std::vector<double> probabilities, double tail,
                                   const Objective& objective);

}  // namespace gridfront::detail::problems
