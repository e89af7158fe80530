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
  std::size_t with_volume = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const std::size_t objectives = 1 + seed % 5;
    std::vector<Costs> points(random.index(20), Costs(objectives));
    for (Costs& point : points) {
      for (double& cost : point) cost = lowest + static_cast<double>(random.index(side + 2));
    }
    const double cells = count_cells(points, objectives);
    REQUIRE(hypervolume(points, Costs(objectives, lowest + side)) == cells);
    if (cells > 0) ++with_volume;
  }
  CHECK(with_volume >= 110);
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
    REQUIRE(volume > 0.2);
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

TEST_CASE("indicators: they match moocore 0.3.2 in two to five objectives") {
  // Near a simplex, with repeated and dominated points.
  const auto points = [](int count, int objectives, int shift) {
    std::vector<Costs> made(count);
    for (int i = 0; i < count; ++i) {
      double sum = 0;
      for (int j = 0; j < objectives; ++j) sum += made[i].emplace_back(1 + ((i + shift) * (7 + 4 * j) + j * j) % 23);
      for (double& cost : made[i]) cost = cost / sum + i * shift % 5 / 50.0;
    }
    return made;
  };
  const auto expect = [&](int objectives, double volume, double distance, double epsilon) {
    const std::vector<Costs> front = points(40, objectives, 3);
    CHECK(hypervolume(front, Costs(objectives, 1.1)) == near(volume));
    CHECK(igd_plus(front, points(25, objectives, 5)) == near(distance));
    CHECK(additive_epsilon(front, points(25, objectives, 5)) == near(epsilon));
  };
  expect(2, 0.6350186164262479, 0.018056302471695405, 0.040000000000000036);
  expect(3, 0.8799966052867225, 0.02647352269296912, 0.058888888888888935);
  expect(4, 1.0305352762273445, 0.02869429322910417, 0.050245098039215674);
  expect(5, 1.0323636612912361, 0.031003535988093116, 0.06);
}

}  // namespace
}  // namespace gridfront::testing
