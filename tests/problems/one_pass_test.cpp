#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/problems/components/slope_merge.hpp"
#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/random_plant.hpp"
#include "support/solvers.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("one pass: four steps by hand") {
  // Each step may buy 2 at its price, or sell 2 at 1 less. The store holds 3 and starts with 1.
  const auto changes = [](Range last_levels) {
    SlopeMerge merge(1, 1);
    for (const double price : {3.0, 1.0, 9.0, 6.0})
      merge.add_step(std::vector<Curve::Point>{{-2, 2 - 2 * price}, {0, 0}, {2, 2 * price}},
                     price == 6 ? last_levels : Range{0, 3});
    return std::move(merge).finish();
  };
  CHECK(changes({0, 3}) == std::vector<double>{0, 2, -2, -1});
  CHECK(changes({2, 2}) == std::vector<double>{0, 2, -2, 1});
}

TEST_CASE("one pass: it agrees with GLPK on random convex plants") {
  constexpr std::array goals = {Goal::profit, Goal::cost, Goal::self_sufficiency, Goal::co2};
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    RandomStream random({6000000 + seed});
    const Goal goal = goals[seed % goals.size()];
    Plant plant = random_convex_plant(random, seed % 9 == 0 ? 400 : 60);
    if (goal == Goal::co2) plant.grid.import_limit_kw = infinity;  // Lost load emits nothing, which is not convex.
    const auto dispatch = dispatch_of(plant, {goal});
    if (!dispatch) continue;
    const ExactPoint by_glpk = solve_baseline(*dispatch, glpk(), {.gap = 0}).points.at(0);
    const ExactPoint by_one_pass = solve_baseline_in_one_pass(*dispatch, {}).points.at(0);
    CHECK(by_one_pass.bound == near(by_glpk.bound, 1e-7));
    CHECK(by_one_pass.costs.at(0) == near(by_glpk.costs.at(0), 1e-7));
    CHECK(by_one_pass.status == ExactPoint::Status::optimal);
    CHECK(dispatch->audit(by_one_pass.variables).breaches.empty());
    ++compared;
  }
  CHECK(compared > 250);
}

TEST_CASE("one pass: it agrees with GLPK on fronts and scenarios and a store with fast self-discharge") {
  const std::string site =
      "{type: dispatch, load: {distribution: normal, mean: 100, sd: 30}, price: {distribution: normal, mean: 0.3, sd: "
      "0.06}, renewables: {r: {type: profile, power: {distribution: normal, mean: 90, sd: 80}}}, storage: {b: {type: "
      "battery, capacity_kwh: 400, power_kw: 80, charge_efficiency: 0.9, discharge_efficiency: 0.95, soc_min: 0, "
      "soc_initial: 0.1";
  for (const std::string rest : {"}}, hours: 100}", "}}, hours: 72, cycle: daily, scenarios: {count: 3}}",
                                 ", self_discharge_per_hour: 0.5}}, hours: 450}"}) {
    CAPTURE(rest);
    const auto problem = problem_of(site + rest);
    const Baseline by_glpk = solve_baseline(*problem, glpk(), {.points = 5, .gap = 0});
    const Baseline by_one_pass = solve_baseline_in_one_pass(*problem, {.points = 5});
    REQUIRE(by_one_pass.succeeded());
    REQUIRE(by_glpk.succeeded());
    REQUIRE(by_glpk.bounds->volume() > 0);
    for (const std::size_t i : {0, 1}) CHECK(by_one_pass.points[i].bound == near(by_glpk.points[i].bound, 1e-7));
    CHECK(by_one_pass.bounds->volume() == near(by_glpk.bounds->volume(), 1e-3));
  }
}

TEST_CASE("one pass: it is refused for two storage units") {
  const std::string unit =
      "{type: battery, capacity_kwh: 9, power_kw: 1, charge_efficiency: 1, discharge_efficiency: 1, soc_min: 0, "
      "soc_initial: 0}";
  CHECK_THAT(
      error_of([&] {
        static_cast<void>(case_of("problem: {type: dispatch, hours: 2, load: 1, price: 1, storage: {a: " + unit +
                                  ", b: " + unit + "}}\nbaseline: {solver: one_pass}"));
      }),
      ContainsSubstring("study.yaml:2: baseline.solver is one_pass, which solves only dispatch with one storage"));
}

}  // namespace
}  // namespace gridfront::testing
