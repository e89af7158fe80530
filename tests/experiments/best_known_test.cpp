#include "gridfront/experiments/analysis/best_known.hpp"

#include "gridfront/experiments/analysis/assessment.hpp"

#include "support/catch.hpp"

namespace gridfront::testing {
namespace {

/// A baseline that bounds each objective alone.
Baseline baseline_with(const Costs& ideal, const std::vector<Costs>& points) {
  Baseline baseline;
  for (const Costs& point : points) baseline.points.push_back({.status = ExactPoint::Status::feasible, .costs = point});
  std::vector<Cut> cuts;
  for (std::size_t i = 0; i < ideal.size(); ++i) {
    cuts.push_back({std::vector<Cut::Side>(ideal.size()), ideal[i]});
    cuts.back().sides[i].weight = 1;
  }
  baseline.bounds.emplace(cuts, Scaling::spanning(points).worst);
  return baseline;
}

CombinedFront one_run_with(const std::vector<Costs>& front) {
  CombinedFront combined;
  combined.add(front, 0);
  return combined;
}

TEST_CASE("best known: the optimum scores 1 against a loose bound on one objective") {
  const BestKnown known(baseline_with({120}, {{200}}), one_run_with({{200}}), false);
  CHECK(known.bound_score() == 0);
  REQUIRE(known.replaces_bound());
  CHECK(known.score({{200}}) == 1);
  CHECK(known.score({{220}}) == near(0.9));
  CHECK(known.score({}) == 0);
}

TEST_CASE("best known: fronts beyond the exact points are still ranked") {
  const std::vector<Costs> front = {{10, 20}, {20, 10}};
  const BestKnown known(baseline_with({0, 0}, {{0, 5}, {5, 0}}), one_run_with(front), true);
  REQUIRE(known.replaces_bound());
  CHECK(known.score(front) == near(1));
  CHECK(known.score({front[0]}) == near(0.11 / 0.21));  // Two strips of 1.1 by 0.1 that overlap by 0.01.
}

TEST_CASE("best known: a poor search does not make a tight bound loose") {
  const Baseline tight = baseline_with({0, 0}, {{0, 10}, {1, 1}, {10, 0}});
  CHECK_FALSE(BestKnown(tight, one_run_with({{12, 12}}), false).replaces_bound());
  CHECK_FALSE(BestKnown(tight, one_run_with({{7, 7}}), true).replaces_bound());
}

}  // namespace
}  // namespace gridfront::testing
