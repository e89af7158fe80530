// The exact baseline against fronts that other solvers found; see support/reference.hpp.

#include <iostream>

#include "gridfront/experiments/study/source.hpp"
#include "gridfront/framework/exact/exact_form.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/reference.hpp"
#include "support/solvers.hpp"

namespace gridfront::testing {
namespace {

/// Solves the baseline with a time limit that even a slow machine does not reach. Every point must pass the independent
/// checker. That takes one signed power for each unit and step, so a point cannot gain by charging and discharging at
/// once.
Baseline audited_baseline(const Reference& reference, std::size_t points) {
  const Case study = StudySource(reference.config, {}, registry()).build(0);
  Baseline baseline = solve_baseline(*study.problem, glpk(), {.points = points, .time_limit_s = 3600});
  REQUIRE(baseline.succeeded());
  REQUIRE(baseline.points.size() == points);
  const auto hourly = exact_form_of(*study.problem);
  for (const ExactPoint& point : baseline.points) {
    const Audit audit = hourly->audit(point.variables);
    CHECK(audit.breaches.empty());
    CHECK(audit.objectives[0] == near(-point.costs[0], 1e-9));
    CHECK(audit.objectives[1] == near(-point.costs[1], 1e-9));
  }
  std::cout << fmt::format("profit {:.3f}, bound {:.3f}, reference {:.2f}\n", -baseline.points[0].costs[0],
                           -baseline.points[0].bound, reference.max_profit);
  return baseline;
}

void expect_reference_front(const Reference& reference) {
  const Baseline baseline = audited_baseline(reference, 21);
  CHECK(-baseline.points[0].costs[0] == near(reference.max_profit, 1e-6));
  CHECK(-baseline.points[0].bound == near(reference.max_profit, 1e-6));
  CHECK(baseline.points[1].costs[1] == near(reference.corners.back()[1], 1e-6));
  CHECK(std::ranges::count_if(baseline.points, &ExactPoint::is_own_optimum) >= 2);
  const double tolerance = 0.0005 * (reference.corners.back()[0] - reference.corners.front()[0]);
  for (const ExactPoint& point : baseline.points) {
    // A point that is interpolated between two neighbours has only their bounds, which may leave it a small gap.
    if (point.is_own_optimum) CHECK(point.status == ExactPoint::Status::optimal);
    CHECK(point.gap_of_range <= 0.0005);
    CHECK(-point.costs[0] == Approx(reference.profit_at(-point.costs[1])).epsilon(0).margin(tolerance));
  }
  CHECK(baseline.bounds->score(baseline.front()) == near(reference.score(baseline.front()), 1e-3));
}

/// The bound on profit must be at least as tight as the convex hull's, and the gap at most this share of what the
/// storage gains. Returns the best profit found.
double expect_gap(const Reference& reference, double share_of_gain) {
  const ExactPoint best = audited_baseline(reference, 2).points[0];
  CHECK(-best.bound <= reference.max_profit + Reference::rounding);
  CHECK(best.costs[0] - best.bound <= share_of_gain * (reference.idle[0] - best.costs[0]));
  return -best.costs[0];
}

void expect_one_pass_bounds(const Reference& reference) {
  const Case study = StudySource(reference.config, {}, registry()).build(0);
  const Baseline baseline = solve_baseline_in_one_pass(*study.problem, {});
  CHECK(-baseline.points.at(0).bound == near(reference.max_profit, 1e-7));
  CHECK(baseline.points.at(1).bound == near(reference.corners.back()[1], 1e-6));
}

TEST_CASE("generated plants: the one-pass solver gives CBC's optimum, or its bound on the convex hull") {
  const GeneratedPlant plant = GENERATE(GeneratedPlant::tariff, GeneratedPlant::daily_cycle, GeneratedPlant::nas,
                                        GeneratedPlant::negative_prices);
  CAPTURE(plant);
  const Scratch scratch;
  expect_one_pass_bounds(generated_case(plant, scratch));
}

TEST_CASE("generated plants: the baseline's front is CBC's, with an annual or a daily cycle") {
  const GeneratedPlant plant = GENERATE(GeneratedPlant::tariff, GeneratedPlant::daily_cycle);
  CAPTURE(plant);
  const Scratch scratch;
  const Reference reference = generated_case(plant, scratch);
  REQUIRE(reference.corners.size() >= 3);
  expect_reference_front(reference);
}

TEST_CASE("generated plants: under negative prices the baseline finds CBC's mixed-integer optimum") {
  const Scratch scratch;
  const Reference reference = generated_case(GeneratedPlant::negative_prices, scratch);
  CHECK(-audited_baseline(reference, 2).points[0].costs[0] == near(reference.max_profit, 1e-5));
}

TEST_CASE("generated plants: with NaS pulses and pumped storage the baseline comes close to CBC's bound") {
  const auto [plant, share_of_gain] =
      GENERATE(table<GeneratedPlant, double>({{GeneratedPlant::nas, 0.001}, {GeneratedPlant::nas_and_pumped, 0.01}}));
  CAPTURE(share_of_gain);
  const Scratch scratch;
  const Reference reference = generated_case(plant, scratch);
  const double profit = expect_gap(reference, share_of_gain);
  CHECK(profit <= reference.max_profit + Reference::rounding);
  CHECK(reference.max_profit - profit <= share_of_gain * (reference.max_profit + reference.idle[0]));
}

TEST_CASE("reference bounds: the one-pass solver gives HiGHS's optimum, or its bound on the convex hull") {
  for (const std::string name : {"island-tou", "island-daily", "island-nas", "island-spot"}) {
    CAPTURE(name);
    const std::optional<Reference> reference = reference_case(name);
    if (!reference) return;
    expect_one_pass_bounds(*reference);
  }
}

TEST_CASE("reference bounds: island-tou") {
  if (const auto reference = reference_case("island-tou")) expect_reference_front(*reference);
}

TEST_CASE("reference bounds: island-daily") {
  if (const auto reference = reference_case("island-daily")) expect_reference_front(*reference);
}

TEST_CASE("reference bounds: island-spot") {
  const std::optional<Reference> reference = reference_case("island-spot");
  if (reference) CHECK(-audited_baseline(*reference, 2).points[0].costs[0] == near(reference->max_profit, 1e-5));
}

TEST_CASE("reference bounds: island-nas") {
  if (const auto reference = reference_case("island-nas")) expect_gap(*reference, 0.001);
}

TEST_CASE("reference bounds: island-hydro") {
  if (const auto reference = reference_case("island-hydro")) expect_gap(*reference, 0.01);
}

}  // namespace
}  // namespace gridfront::testing
