#include "gridfront/algorithms/operators/variation.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/algorithms/operators/crossover.hpp"
#include "gridfront/framework/simd/math.hpp"

namespace gridfront {
namespace {

double mutated(double value, double lower, double upper, double index, double draw) {
  const double range = upper - lower;
  const bool downwards = draw < 0.5;
  const double room = std::clamp((downwards ? value - lower : upper - value) / range, 0.0, 1.0);
  const double tail = 2 * (downwards ? draw : 1 - draw);
  const double step = 1 - portable_pow(tail + (1 - tail) * portable_pow(1 - room, index + 1), 1 / (index + 1));
  return value + (downwards ? -step : step) * range;
}

/// The variables that are passed over before the next one mutates: one draw a mutation, not one a variable.
double gap_before_mutation(double rate, RandomStream& random) {
  return rate >= 1 ? 0 : std::floor(portable_log(random.uniform()) / portable_log(1 - rate));
}

double free_variables(const SearchSpace& space) {
  double count = 0;
  for (std::size_t i = 0; i < space.size(); ++i) count += space.lower[i] < space.upper[i] ? 1 : 0;
  return count;
}

}  // namespace

Option population_option() {
  return Option::integer("population", "Candidates in a generation").between(4, 20000).or_default(100);
}

void sample_uniformly(const SearchSpace& space, RandomStream& random, std::span<double> variables) {
  random.fill(variables);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const double range = space.upper[i] - space.lower[i];
    variables[i] = space.lower[i] + (space.integer[i] ? std::floor(variables[i] * (range + 1)) : variables[i] * range);
  }
}

std::vector<Option> Mutation::options() {
  return {Option::number("mutation_rate", "Chance that a variable mutates; by default 1 over their number, at most 0.5")
              .between(0, 1)
              .optional(),
          Option::number("mutation_index", "The higher, the smaller the mutations").between(0, 1000).or_default(20)};
}

Mutation::Mutation(const Config& options, const SearchSpace& space)
    : rate_(options.has("mutation_rate") ? options["mutation_rate"].number : 1 / std::max(2.0, free_variables(space))),
      index_(options["mutation_index"].number) {}

void Mutation::apply(const SearchSpace& space, RandomStream& random, std::span<double> variables) const {
  if (1 - rate_ == 1) return;
  for (std::size_t i = 0;; ++i) {
    const double gap = gap_before_mutation(rate_, random);
    if (gap >= static_cast<double>(variables.size() - i)) return;
    i += static_cast<std::size_t>(gap);
    if (space.lower[i] == space.upper[i]) continue;

    const double draw = random.uniform();
    const double before = variables[i];
    variables[i] = mutated(before, space.lower[i], space.upper[i], index_, draw);
    if (space.integer[i] && std::round(variables[i]) == std::round(before)) {
      const bool downwards =
          std::round(before) >= space.upper[i] || (draw < 0.5 && std::round(before) > space.lower[i]);
      variables[i] = std::round(before) + (downwards ? -1 : 1);
    }
  }
}

std::vector<Option> Breeder::options() {
  std::vector<Option> options = Mutation::options();
  options.insert(
      options.begin(),
      {Option::number("crossover_rate", "Chance that a child has two parents").between(0, 1).or_default(0.9),
       Option::number("crossover_index", "The higher, the nearer to its parents").between(0, 1000).or_default(20)});
  return options;
}

Breeder::Breeder(const Config& options, const SearchSpace& space)
    : crossover_rate_(options["crossover_rate"].number),
      crossover_index_(options["crossover_index"].number),
      mutation_(options, space) {}

void Breeder::breed(const SearchSpace& space, const Solution& mother, const Solution& father, RandomStream& random,
                    std::span<double> child) const {
  if (random.chance(crossover_rate_)) {
    cross(space, mother.variables, father.variables, crossover_index_, random, child);
  } else {
    std::ranges::copy(mother.variables, child.begin());
  }
  mutation_.apply(space, random, child);
}

}  // namespace gridfront
