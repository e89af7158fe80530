#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "gridfront/framework/pareto/archive.hpp"
#include "gridfront/framework/pareto/compromise.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/weights.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

/// On a coarse grid, so that there are many ties and duplicates.
Population random_population(RandomStream& random, std::size_t objectives) {
  Population population;
  for (std::size_t left = 1 + random.index(60); left > 0; --left) {
    Costs costs(objectives);
    for (double& cost : costs) cost = static_cast<double>(random.index(7));
    population.push_back(solution(costs, random.chance(0.2) ? static_cast<double>(random.index(3)) : 0));
  }
  return population;
}

Population of(const std::vector<Costs>& points) {
  Population population;
  for (const Costs& costs : points) population.push_back(solution(costs));
  return population;
}

std::vector<Costs> pruned(const std::vector<Costs>& points, std::size_t capacity, std::uint64_t seed = 1) {
  Archive archive;
  archive.add(of(points));
  RandomStream random({seed});
  archive.prune(capacity, random);
  return costs_of(archive.members());
}

TEST_CASE("dominance: feasible beats infeasible and then less violation wins") {
  CHECK(dominates(*solution({1, 2}), *solution({1, 3})));
  CHECK_FALSE(dominates(*solution({1, 2}), *solution({1, 2})));
  CHECK_FALSE(dominates(*solution({1, 2}), *solution({2, 1})));
  CHECK(dominates(*solution({9, 9}), *solution({0, 0}, 0.1)));
  CHECK(dominates(*solution({9, 9}, 0.1), *solution({0, 0}, 0.2)));
  CHECK_FALSE(dominates(*solution({0, 0}, 0.1), *solution({9, 9}, 0.1)));
}

TEST_CASE("dominance: fronts and the archive match non-dominated sorting by brute force") {
  std::size_t feasible_archives = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const Population population = random_population(random, 1 + seed % 4);
    std::set<std::size_t> left;
    for (std::size_t i = 0; i < population.size(); ++i) left.insert(i);

    std::set<Costs> best;
    for (const std::vector<std::size_t>& front : sort_into_fronts(population)) {
      std::set<std::size_t> expected;
      for (const std::size_t i : left) {
        if (std::ranges::none_of(left, [&](std::size_t j) { return dominates(*population[j], *population[i]); })) {
          expected.insert(i);
        }
      }
      REQUIRE(std::set(front.begin(), front.end()) == expected);
      const bool is_first = left.size() == population.size();
      for (const std::size_t i : expected) {
        if (is_first && population[i]->feasible()) best.insert(population[i]->costs);
        left.erase(i);
      }
    }
    REQUIRE(left.empty());

    Archive archive;
    archive.add(population);
    REQUIRE(archive.feasible() == !best.empty());
    if (!archive.feasible()) continue;
    REQUIRE(costs_of(archive.members()) == std::vector(best.begin(), best.end()));
    ++feasible_archives;
  }
  CHECK(feasible_archives >= 180);
}

TEST_CASE("crowding: distances by hand") {
  const std::vector<double> distances = crowding_distances(of({{1, 6}, {0, 10}, {4, 0}, {3, 5}}));
  CHECK(distances == std::vector{3.0 / 4 + 5.0 / 10, infinity, infinity, 3.0 / 4 + 6.0 / 10});
}

TEST_CASE("crowding and compromise: identical points or a constant objective give no NaN") {
  CHECK(crowding_distances(of({{1, 1}, {1, 1}, {1, 1}})) == std::vector{0.0, 0.0, 0.0});
  CHECK(crowding_distances(of({{0, 5}, {1, 5}, {4, 5}})) == std::vector{infinity, 1.0, infinity});
  CHECK(crowding_distances(of({{infinity, infinity}, {infinity, infinity}})) == std::vector{0.0, 0.0});
  CHECK(fuzzy_compromise({{1, 1}, {1, 1}}) == 0);
  CHECK(fuzzy_compromise({{3, 5}, {1, 5}, {2, 5}}) == 1);
  const std::vector<Costs> flat = pruned({{0, 3, 7}, {1, 2, 7}, {1.1, 1.9, 7}, {3, 0, 7}}, 3);
  CHECK(flat.size() == 3);
  CHECK(flat.back() == Costs{3, 0, 7});
}

TEST_CASE("compromise: the highest weighted sum of memberships wins") {
  // Memberships: (1, 0), (0.8, 0.5), (0.4, 0.8), (0, 1).
  const std::vector<Costs> front = {{0, 1000}, {2, 500}, {6, 200}, {10, 0}};
  CHECK(fuzzy_compromise(front) == 1);
  CHECK(fuzzy_compromise(front, std::vector{1.0, 1.5}) == 2);
  CHECK(fuzzy_compromise(front, std::vector{1.0, 0.0}) == 0);
}

TEST_CASE("archive: two objectives drop the least hypervolume contribution and keep the ends") {
  // The inner points add 1 x 4, 4 x 1.5 and 4 x 3.5. Without the first, the second adds 4 x 5.5.
  const std::vector<Costs> points = {{0, 10}, {1, 6}, {2, 4.5}, {6, 1}, {10, 0}};
  CHECK(pruned(points, 4) == std::vector<Costs>{{0, 10}, {2, 4.5}, {6, 1}, {10, 0}});
  CHECK(pruned(points, 3) == std::vector<Costs>{{0, 10}, {2, 4.5}, {10, 0}});
  CHECK(pruned(points, 2) == std::vector<Costs>{{0, 10}, {10, 0}});
}

TEST_CASE("archive: more objectives keep each one's best and drop the most crowded") {
  const std::vector<Costs> points = {{0, 9, 9}, {9, 0, 9}, {9, 9, 0}, {0.1, 8.9, 9}, {5, 5, 5}};
  CHECK(pruned(points, 4) == std::vector<Costs>{{0, 9, 9}, {5, 5, 5}, {9, 0, 9}, {9, 9, 0}});
  CHECK(pruned(points, 3) == std::vector<Costs>{{0, 9, 9}, {9, 0, 9}, {9, 9, 0}});
}

TEST_CASE("archive: ties are broken from the seeded stream") {
  const std::vector<Costs> even = {{0, 4}, {1, 3}, {2, 2}, {3, 1}, {4, 0}};
  std::set<std::vector<Costs>> outcomes;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CHECK(pruned(even, 4, seed) == pruned(even, 4, seed));
    outcomes.insert(pruned(even, 4, seed));
  }
  CHECK(outcomes.size() == 3);
}

TEST_CASE("weights: any number are distinct and sum to one and include each objective alone") {
  for (const std::size_t objectives : {2, 3, 5}) {
    for (const std::size_t count : {5, 9, 101}) {
      const Eigen::ArrayXXd weights = spread_weights(count, objectives);
      std::set<std::vector<double>> rows;
      for (const auto row : weights.rowwise()) {
        CHECK(row.sum() == near(1));
        rows.emplace(row.begin(), row.end());
      }
      CHECK(rows.size() == count);
      CHECK(weights.colwise().maxCoeff().minCoeff() == 1);
    }
  }
}

}  // namespace
}  // namespace gridfront::testing
