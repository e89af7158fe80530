#include "gridfront/framework/pareto/indicators.hpp"

#include <algorithm>
#include <cmath>

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

constexpr int lowest = -3;
constexpr int side = 5;

/// Counts the unit cells between `lowest` and the reference that some point dominates.
double count_cells(const std::vector<Costs>& points, std::size_t objectives) {
  double cells = 0;
  for (int cell = 0; cell < std::pow(side, objectives); ++cell) {
    Costs corner;
    for (int rest = cell; corner.size() < objectives; rest /= side) corner.push_back(lowest + rest % side);
    const auto covers_it = [&](const Costs& point) { return std::ranges::equal(point, corner, std::less_equal{}); };
    if (std::ranges::any_of(points, covers_it)) ++cells;
  }
  return cells;
}

TEST_CASE("hypervolume: matches brute force with negative values and ties and points beyond the reference") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const std::size_t objectives = 1 + seed % 5;
    std::vector<Costs> points(random.index(20), Costs(objectives));
    for (Costs& point : points) {
      for (double& cost : point) cost = lowest + static_cast<double>(random.index(side + 2));
    }
    REQUIRE(hypervolume(points, Costs(objectives, lowest + side)) == count_cells(points, objectives));
  }
}

TEST_CASE("hypervolume: ignores order and duplicates and translation and never falls when a point is added") {
  for (const std::size_t objectives : {2, 3, 4}) {
    RandomStream random({objectives});
    const Costs reference(objectives, 0.9);
    std::vector<Costs> points;
    double volume = 0;
    while (points.size() < 60) {
      random.fill(points.emplace_back(objectives));
      REQUIRE(hypervolume(points, reference) >= volume * (1 - 1e-14));
      volume = hypervolume(points, reference);
    }
    std::vector<Costs> mixed = points;
    mixed.insert(mixed.end(), points.begin(), points.end());
    random.shuffle(std::span(mixed));
    CHECK(hypervolume(mixed, reference) == volume);
    for (Costs& point : mixed) {
      for (double& cost : point) cost -= 100;
    }
    CHECK(hypervolume(mixed, Costs(objectives, 0.9 - 100)) == near(volume));
  }
}

TEST_CASE("indicators: IGD+ and epsilon and spacing by hand") {
  const std::vector<Costs> targets = {{0, 4}, {4, 0}};
  // From (0, 4), the point (3, 8) lags by (3, 4) and (6, -1) by (6, 0). From (4, 0), the second lags by (2, 0).
  const std::vector<Costs> front = {{3, 8}, {6, -1}};
  CHECK(igd_plus(front, targets) == (5.0 + 2.0) / 2);
  CHECK(additive_epsilon(front, targets) == 4);
  CHECK(igd_plus({{-1, -1}}, targets) == 0);
  CHECK(additive_epsilon({{-1, -1}}, targets) == -1);
  // The nearest distances are 2, 2 and 5, with mean 3.
  CHECK(spacing({{0, 5}, {1, 4}, {3, 1}}) == near(std::sqrt(6.0 / 2)));
  CHECK(spacing({{1, 1}}) == 0);
}

TEST_CASE("indicators: scaling spans the points and survives a constant objective") {
  const std::vector<Costs> points = {{2, 7}, {6, 7}, {3, 7}};
  CHECK(Scaling::spanning(points).apply(points) == std::vector<Costs>{{0, 0}, {1, 0}, {0.25, 0}});
}

}  // namespace
}  // namespace gridfront::testing
