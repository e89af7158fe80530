#include "gridfront/algorithms/operators/mutation.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gridfront/framework/simd/math.hpp"

namespace gridfront::operators {
namespace {

using detail::portable_log;
using detail::portable_pow;

/// The bounded form of polynomial mutation. A uniform `draw` below 0.5 moves the value down, and any other up.
double mutated(double value, double lower, double upper, double index, double draw) {
  const double range = upper - lower;
  const bool downwards = draw < 0.5;
  const double room = std::clamp((downwards ? value - lower : upper - value) / range, 0.0, 1.0);
  const double tail = 2 * (downwards ? draw : 1 - draw);
  const double step = 1 - portable_pow(tail + (1 - tail) * portable_pow(1 - room, index + 1), 1 / (index + 1));
  return value + (downwards ? -step : step) * range;
}

/// Draws how many variables to skip before the next mutation, from the geometric distribution. This takes one random
/// number for each mutation instead of one for each variable.
double gap_before_mutation(double rate, RandomStream& random) {
  return rate >= 1 ? 0 : std::floor(portable_log(random.uniform()) / portable_log(1 - rate));
}

}  // namespace

void polynomial_mutation(const SearchSpace& space, double rate, double distribution_index, RandomStream& random,
                         std::span<double> variables) {
  if (variables.size() != space.size())
    throw std::invalid_argument("polynomial_mutation needs one value for each variable");
  if (std::isnan(rate) || rate < 0 || rate > 1) throw std::invalid_argument("a mutation rate must be between 0 and 1");
  if (1 - rate == 1) return;
  for (std::size_t i = 0;; ++i) {
    const double gap = gap_before_mutation(rate, random);
    if (gap >= static_cast<double>(variables.size() - i)) return;
    i += static_cast<std::size_t>(gap);
    if (space.lower[i] == space.upper[i]) continue;

    const double draw = random.uniform();
    const double before = variables[i];
    variables[i] = mutated(before, space.lower[i], space.upper[i], distribution_index, draw);
    if (space.integer[i] && std::round(variables[i]) == std::round(before)) {
      const bool downwards =
          std::round(before) >= space.upper[i] || (draw < 0.5 && std::round(before) > space.lower[i]);
      variables[i] = std::round(before) + (downwards ? -1 : 1);
    }
  }
}

void sample_uniformly(const SearchSpace& space, RandomStream& random, std::span<double> variables) {
  if (variables.size() != space.size())
    throw std::invalid_argument("sample_uniformly needs one value for each variable");
  random.fill(variables);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const double range = space.upper[i] - space.lower[i];
    variables[i] = space.lower[i] + (space.integer[i] ? std::floor(variables[i] * (range + 1)) : variables[i] * range);
  }
}

}  // namespace gridfront::operators
