#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/linear/model.hpp"

namespace gridfront {

/// Declares `risk` and `confidence`.
[[nodiscard]] std::vector<Option> risk_keys();

/// From those keys: the share of probability, from the worst scenario on, whose mean counts. It is 1 for the plain
/// mean, and less for the conditional value at risk.
[[nodiscard]] double read_tail(const Config& keys);

/// The mean of the highest costs that make up `tail` of the probability.
[[nodiscard]] double tail_mean(std::span<const double> costs, std::span<const double> probabilities, double tail);

/// Adds the same to a model, after Rockafellar and Uryasev: the least value that the result can take is the tail's
/// mean.
[[nodiscard]] Expression add_tail_mean(LinearModel& model, const std::string& name, std::span<const Expression> costs,
                                       std::span<const double> probabilities, double tail);

}  // namespace gridfront
