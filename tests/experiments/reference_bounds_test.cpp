#include <iostream>

#include "gridfront/experiments/study/source.hpp"
#include "gridfront/framework/exact/exact_form.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/reference.hpp"
#include "support/solvers.hpp"

namespace gridfront::testing {
namespace {

/// With time to spare, so that a slow machine changes nothing. Every point must pass the independent checker, which
/// works from one signed power a unit and step, and so cannot be shown a step that both charges and discharges.
Baseline audited_baseline(const Reference& reference, std::size_t points) {
  const Case study = StudySource(reference.config, {}, registry()).build(0);
  Baseline baseline = solve_baseline(*study.problem, glpk(), {.points = points, .time_limit_s = 3600});
  REQUIRE(baseline.succeeded());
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

void expect_reference_front(const std::string& name) {
  const std::optional<Reference> reference = reference_case(name);
  if (!reference) return;
  const Baseline baseline = audited_baseline(*reference, 21);
  REQUIRE(baseline.points.size() == 21);
  CHECK(-baseline.points[0].costs[0] == near(reference->max_profit, 1e-6));
  CHECK(-baseline.points[0].bound == near(reference->max_profit, 1e-6));
  CHECK(baseline.points[1].costs[1] == near(reference->corners.back()[1], 1e-6));
  const double tolerance = 0.0005 * (reference->corners.back()[0] - reference->corners.front()[0]);
  for (const ExactPoint& point : baseline.points) {
    // A point that is blended from two neighbours has only their bounds, which may leave it a small gap.
    if (point.is_own_optimum) CHECK(point.status == ExactPoint::Status::optimal);
    CHECK(point.gap_of_range <= 0.0005);
    CHECK(-point.costs[0] == Approx(reference->profit_at(-point.costs[1])).epsilon(0).margin(tolerance));
  }
  CHECK(baseline.bounds->score(baseline.front()) == near(reference->score(baseline.front()), 1e-3));
}

void expect_gap(const std::string& name, double share_of_gain) {
  const std::optional<Reference> reference = reference_case(name);
  if (!reference) return;
  const ExactPoint best = audited_baseline(*reference, 2).points[0];
  CHECK(-best.bound <= reference->max_profit + Reference::rounding);
  CHECK(best.costs[0] - best.bound <= share_of_gain * (reference->idle[0] - best.costs[0]));
}

TEST_CASE("reference bounds: the one pass gives the optimum or the convex hull's bound that HiGHS does") {
  for (const std::string name : {"island-tou", "island-daily", "island-nas", "island-spot"}) {
    const std::optional<Reference> reference = reference_case(name);
    if (!reference) return;
    const Case study = StudySource(reference->config, {}, registry()).build(0);
    const Baseline baseline = solve_baseline_in_one_pass(*study.problem, {});
    CHECK(-baseline.points.at(0).bound == near(reference->max_profit, 1e-7));
    CHECK(baseline.points.at(1).bound == near(reference->corners.back()[1], 1e-6));
  }
}

TEST_CASE("reference bounds: island-tou") {
  expect_reference_front("island-tou");
}

TEST_CASE("reference bounds: island-daily") {
  expect_reference_front("island-daily");
}

TEST_CASE("reference bounds: island-spot") {
  const std::optional<Reference> reference = reference_case("island-spot");
  if (reference) CHECK(-audited_baseline(*reference, 2).points[0].costs[0] == near(reference->max_profit, 1e-5));
}

TEST_CASE("reference bounds: island-nas") {
  expect_gap("island-nas", 0.001);
}

TEST_CASE("reference bounds: island-hydro") {
  expect_gap("island-hydro", 0.01);
}

}  // namespace
}  // namespace gridfront::testing
