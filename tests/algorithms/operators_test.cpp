#include <set>

#include "gridfront/algorithms/operators/crossover.hpp"
#include "gridfront/algorithms/operators/mutation.hpp"
#include "gridfront/algorithms/operators/roulette.hpp"
#include "gridfront/algorithms/operators/selection.hpp"
#include "gridfront/algorithms/operators/variation.hpp"
#include "gridfront/framework/config/yaml.hpp"
#include "gridfront/framework/pareto/dominance.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

constexpr std::size_t sample_size = 40001;

SearchSpace box(double lower, double upper, bool integer = false) {
  return {std::vector(sample_size, lower), std::vector(sample_size, upper), std::vector(sample_size, integer)};
}

double share(const std::vector<double>& values, const std::function<bool(double)>& counts) {
  return static_cast<double>(std::ranges::count_if(values, counts)) / static_cast<double>(values.size());
}

Approx about(double expected) {
  return Approx(expected).margin(0.008);  // Over three standard errors for this many genes.
}

std::vector<double> mutants(const SearchSpace& space, double start, const std::string& options) {
  std::vector<double> variables(sample_size, start);
  RandomStream random({1});
  Mutation(check(parse_yaml(options, ""), Option::section("", "", Mutation::options())), space)
      .apply(space, random, variables);
  return variables;
}

TEST_CASE("crossover: children follow the distribution of simulated binary crossover") {
  RandomStream random({1});
  std::vector<double> child(sample_size);
  operators::simulated_binary_crossover(box(-1e6, 1e6), std::vector(sample_size, -1.0), std::vector(sample_size, 1.0),
                                        2, random, child);
  // Half are crossed. Of those, the spread is below b with chance b^3 / 2, and above 1 / b with the same.
  CHECK(share(child, [](double x) { return x == -1; }) == about(0.5));
  CHECK(share(child, [](double x) { return x > 0; }) == about(0.25));
  CHECK(share(child, [](double x) { return std::abs(x) < 0.8; }) == about(0.5 * 0.256));
  CHECK(share(child, [](double x) { return std::abs(x) > 1.25; }) == about(0.5 * 0.256));

  operators::simulated_binary_crossover(box(-1.2, 1), std::vector(sample_size, -1.0), std::vector(sample_size, 1.0), 2,
                                        random, child);
  CHECK(share(child, [](double x) { return x > -1.2 && x < 1; }) == 1);
}

TEST_CASE("mutation: its rate and its steps follow the polynomial distribution") {
  const std::vector<double> some = mutants(box(0, 1), 0.5, "{mutation_rate: 0.1}");
  CHECK(share(some, [](double x) { return x != 0.5; }) == about(0.1));
  // Far from the bounds, a step exceeds d with chance (1 - d)^21.
  const std::vector<double> all = mutants(box(0, 1), 0.5, "{mutation_rate: 1}");
  CHECK(share(all, [](double x) { return x > 0.55; }) == about(std::pow(0.95, 21) / 2));
  CHECK(share(all, [](double x) { return x < 0.45; }) == about(std::pow(0.95, 21) / 2));
  CHECK(share(mutants(box(0, 1), 0.01, "{mutation_rate: 1}"), [](double x) { return x > 0; }) == 1);
  CHECK(mutants(box(0, 1), 0.5, "{mutation_rate: 0}") == std::vector(sample_size, 0.5));
}

TEST_CASE("mutation and sampling: integer variables move and reach every value") {
  CHECK(share(mutants(box(0, 1, true), 1, "{mutation_rate: 1}"), [](double x) { return std::round(x) == 0; }) == 1);
  std::vector<double> drawn(sample_size);
  RandomStream random({1});
  operators::sample_uniformly(box(-1, 2, true), random, drawn);
  for (const double value : {-1, 0, 1, 2}) CHECK(share(drawn, [&](double x) { return x == value; }) == about(0.25));
}

TEST_CASE("roulette: each index gets its share of the draws") {
  const std::vector<double> weights = {1, 0, 6, 2.5, 0.5, 0};
  const Roulette roulette(weights);
  std::vector<double> counts(weights.size());
  for (int i = 0; i < 60000; ++i) ++counts[roulette.pick((i + 0.5) / 60000)];
  for (std::size_t i = 0; i < weights.size(); ++i) CHECK(counts[i] == 6000 * weights[i]);
}

TEST_CASE("selection: rank comes first and then crowding and then the seeded stream") {
  const Population pool = {solution({5, 5}), solution({1, 3}),     solution({0, 0}, 1),
                           solution({0, 4}), solution({1.5, 2.5}), solution({4, 0})};
  std::set<Costs> firsts;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    RandomStream random({seed});
    const std::vector<Costs> order = costs_of(operators::select_by_rank_and_crowding(pool, 5, random));
    CHECK(std::vector(order.begin() + 2, order.end()) == std::vector<Costs>{{1.5, 2.5}, {1, 3}, {5, 5}});
    firsts.insert(order[0]);
  }
  CHECK(firsts == std::set<Costs>{{0, 4}, {4, 0}});
}

}  // namespace
}  // namespace gridfront::testing
