#include "gridfront/problems/uncertainty/risk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridfront {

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

double tail_mean(std::span<const double> costs, std::span<const double> probabilities, double tail) {
  if (const auto unknown = std::ranges::find_if(costs, [](double cost) { return std::isnan(cost); });
      unknown != costs.end())
    return *unknown;
  std::vector<std::size_t> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(-costs[i], i); });
  double sum = 0;
  double left = tail;
  for (const std::size_t i : order) {
    const double share = std::min(left, probabilities[i]);
    sum += share * costs[i];
    left -= share;
  }
  return sum / tail;
}

Expression add_tail_mean(LinearModel& model, const std::string& name, std::span<const Expression> costs,
                         std::span<const double> probabilities, double tail) {
  Interval range = model.range_of(costs.front());
  double largest_factor = 0;
  for (const Expression& cost : costs) {
    const Interval own = model.range_of(cost);
    range = {std::min(range.lower, own.lower), std::max(range.upper, own.upper)};
    for (const Term& term : cost.terms) largest_factor = std::max(largest_factor, std::abs(term.factor));
  }
  // A share's factors are tiny, and would be lost in a solver's tolerances beside those of the new variables.
  const double unit = largest_factor > 0 ? largest_factor : 1;
  const Var threshold = model.variable(name + "_at_risk", range.lower / unit, range.upper / unit);
  Expression mean = threshold;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    const std::string own = name + "_excess_" + std::to_string(i + 1);
    const Var excess = model.variable(own, 0, range.width() / unit);
    model.require(own + "_least", excess >= costs[i] / unit - threshold);
    mean.add(probabilities[i] / tail, excess);
  }
  return unit * mean;
}

}  // namespace gridfront
