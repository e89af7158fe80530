// Risk measures, which combine an objective's values in several scenarios into one number. The conditional value at
// risk (CVaR) is the mean over the worst scenarios that together have the probability `tail`. With a `tail` of 1, it is
// the expected value.
#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/exact/solvable.hpp"

namespace gridfront::detail::problems {

/// Declares the keys `risk` and `confidence` of the configuration's `scenarios` section.
[[nodiscard]] std::vector<Option> risk_keys();

/// Returns `tail` from the `scenarios` section: 1 - confidence for `risk: cvar`, and otherwise 1.
[[nodiscard]] double read_tail(const Config& keys);

/// Returns the weights w for which sum(w[i] * costs[i]) is the CVaR. Starting from the highest cost, each scenario gets
/// its probability / tail, until the weights add up to 1.
[[nodiscard]] std::vector<double> tail_weights(std::span<const double> costs, std::span<const double> probabilities,
                                               double tail);
/// Returns the CVaR of `costs`, where higher costs are worse.
[[nodiscard]] double tail_mean(std::span<const double> costs, std::span<const double> probabilities, double tail);

/// Returns the CVaR as an objective of a linear model, from the objective's expression in each scenario. CVaR is the
/// worst expected value over a set of reweighted probabilities (its dual form). Each such weighting is therefore a
/// linear bound, and Formula::tangent gives the solver one that is nearly tight at a given solution.
/// `objective` says whether high or low values are the worse ones.
[[nodiscard]] Formula tail_formula(std::vector<Expression> values, std::vector<double> probabilities, double tail,
                                   const Objective& objective);

}  // namespace gridfront::detail::problems
