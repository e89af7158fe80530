#include "gridfront/problems/uncertainty/risk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridfront::detail::problems {

std::vector<Option> risk_keys() {
  return {Option::choice("risk", "What is optimised: each objective's mean, or the mean of its worst scenarios",
                         {"mean", "cvar"})
              .or_default("mean"),
          Option::number("confidence", "For cvar: the probability that lies outside those worst")
              .between(0, 0.999)
              .or_default(0.9)};
}

double read_tail(const Config& keys) {
  return keys["risk"].text == "cvar" ? 1 - keys["confidence"].number : 1;
}

std::vector<double> tail_weights(std::span<const double> costs, std::span<const double> probabilities, double tail) {
  std::vector<std::size_t> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(std::isnan(costs[i]) ? 0 : -costs[i], i); });
  std::vector<double> weights(costs.size());
  double remaining = tail;
  for (const std::size_t i : order) {
    const double share = std::min(remaining, probabilities[i]);
    weights[i] = share / tail;
    remaining -= share;
  }
  return weights;
}

double tail_mean(std::span<const double> costs, std::span<const double> probabilities, double tail) {
  const std::vector<double> weights = tail_weights(costs, probabilities, tail);
  return std::inner_product(weights.begin(), weights.end(), costs.begin(), 0.0);
}

/// The usual linear form of Rockafellar and Uryasev (2000) is avoided. Each of its rows would hold a whole year's
/// variables, and on such dense rows GLPK's interior point method is slow and fails.
Formula tail_formula(std::vector<Expression> values, std::vector<double> probabilities, double tail,
                     const Objective& objective) {
  Formula formula;
  for (std::size_t i = 0; i < values.size(); ++i) formula.numerator.add(probabilities[i], values[i]);
  formula.tangent = [values = std::move(values), probabilities = std::move(probabilities), tail,
                     objective](std::span<const double> at) {
    // Every scenario keeps a small weight, or the solver could operate those outside the tail arbitrarily badly. The
    // share must be small enough to barely loosen the bound.
    constexpr double mean_share = 1e-5;
    std::vector<double> costs(values.size());
    std::ranges::transform(values, costs.begin(),
                           [&](const Expression& value) { return objective.flip(value.at(at)); });
    const std::vector<double> weights = tail_weights(costs, probabilities, tail);
    Expression tangent;
    for (std::size_t i = 0; i < values.size(); ++i)
      tangent.add(std::lerp(weights[i], probabilities[i], mean_share), values[i]);
    return tangent;
  };
  return formula;
}

}  // namespace gridfront::detail::problems
