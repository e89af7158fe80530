// The key `constraints` in each kind of problem. The expected values are worked by hand.
#include <algorithm>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/framework/exact/weighted_solve.hpp"
#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/planning.hpp"
#include "support/solvers.hpp"

namespace gridfront::testing {
namespace {

double violation_at(const Problem& problem, const std::vector<double>& variables) {
  Costs objectives(problem.objectives().size());
  Candidate candidate{variables, objectives};
  problem.evaluate({&candidate, 1});
  return candidate.violation;
}

/// Two hours of 10 kW. Moving x kWh of imports into the first, up to 5, gives a cost of 40 - 2 x and 40 + 2 x kg of
/// CO2.
std::string cheap_dirty_hour(const std::string& constraints, const std::string& co2 = ", co2: {values: [3, 1]}") {
  return "{type: dispatch, objectives: [cost], encoding: hourly, load: {values: [10, 10]}, price: {values: [1, 3]}, "
         "upkeep_factor: 0, grid: {import_price_factor: 1" +
         co2 +
         "}, storage: {b: {type: battery, capacity_kwh: 10, power_kw: 5, charge_efficiency: 1, "
         "discharge_efficiency: 1, soc_min: 0, soc_initial: 0.5}}, constraints: " +
         constraints + "}";
}

TEST_CASE("constraints: a benchmark adds the violation, names the limit and cuts its front") {
  const auto problem = problem_of("{type: zdt1, variables: 2, constraints: {f1: {max: 0.25}}}");
  CHECK(violation_at(*problem, {0.25, 0}) == 0);
  CHECK(violation_at(*problem, {0.75, 0}) == 0.5);
  CHECK(problem->audit(std::vector{0.75, 0.0}).breaches ==
        std::vector<std::string>{"f1 is 0.75, but constraints.f1.max is 0.25"});
  CHECK(std::ranges::max(problem->true_front()) == Costs{0.25, 0.5});
  CHECK(problem_of("{type: zdt3, constraints: {f1: {min: 0.25}}}")->true_front().empty());
}

TEST_CASE("constraints: bad limits are input errors") {
  const auto error_in = [](const std::string& yaml) { return error_of([&] { static_cast<void>(problem_of(yaml)); }); };
  CHECK_THAT(error_in("{type: zdt1, constraints: {f1: {}}}"), ContainsSubstring("needs a min or a max"));
  CHECK_THAT(error_in("{type: zdt1, constraints: {f1: {min: 2, max: 1}}}"), ContainsSubstring("not exceed max, 1"));
  CHECK_THAT(error_in("{type: dtlz2, constraints: {f4: {max: 1}}}"), ContainsSubstring("problem's 3 objectives"));
  CHECK_THAT(error_in(cheap_dirty_hour("{co2: {max: 1}}", "")), ContainsSubstring("needs a grid.co2 series"));
}

TEST_CASE("constraints: dispatch keeps a limit on an objective that it does not optimise") {
  const auto problem = problem_of(cheap_dirty_hour("{co2: {max: 44}}"));
  CHECK(violation_at(*problem, {2, -2}) == 0);
  CHECK_THAT(violation_at(*problem, {5, -5}), WithinRel(6.0 / 44, 1e-12));
  const SimulationResult result = dynamic_cast<const Dispatch&>(*problem).simulate({{5, -5}});
  CHECK(result.violation > 0);
  CHECK(result.breaches == std::vector<std::string>{"co2 is 50, but constraints.co2.max is 44"});
  CHECK(problem->audit(std::vector{5.0, -5.0}).breaches == result.breaches);

  const ExactPoint best = solved(*problem).points.front();
  CHECK_THAT(best.costs[0], WithinRel(36, 1e-6));
  CHECK_THAT(best.bound, WithinRel(36, 1e-6));
}

TEST_CASE("constraints: an exact point that misses a limit without a row is not kept") {
  // Only the idle schedule is known to be feasible, and the bound is that of the unconstrained problem.
  const auto check_point = [](const Baseline& baseline) {
    CHECK_THAT(baseline.points.front().costs.at(0), WithinRel(40, 1e-9));
    CHECK_THAT(baseline.points.front().bound, WithinRel(30, 1e-6));
  };
  check_point(solve_baseline_in_one_pass(*problem_of(cheap_dirty_hour("{co2: {max: 44}}")), {}));
  check_point(solved(*problem_of(cheap_dirty_hour("{cost: {min: 35}}"))));
}

TEST_CASE("constraints: a relaxation that rounds to just outside a limit is solved again with a margin") {
  const auto problem = problem_of(cheap_dirty_hour("{co2: {max: 44}}"));
  ExactModel model = dynamic_cast<const Dispatch&>(*problem).exact_model();
  model.realise = [exact = model.realise](std::span<const double> values) {
    std::vector<double> powers_kw = exact(values);
    for (double& kw : powers_kw) kw *= 1 + 1e-5;
    return powers_kw;
  };
  const ExactTask task{model, *problem, &glpk(), {}};
  WeightedSolve solve(task, {1}, {0}, nullptr);
  solve.advance(0);
  REQUIRE(solve.incumbent() != nullptr);
  CHECK_THAT(solve.incumbent()->costs[0], WithinRel(36, 1e-4));
}

TEST_CASE("constraints: the search and the baseline name a limit that cannot be met") {
  const auto problem = problem_of(cheap_dirty_hour("{co2: {max: 20}}"));
  CHECK_THAT(why_no_front(*problem, search(*problem, "ga", {.seed = 1, .evaluations = 300})),
             ContainsSubstring("constraints.co2.max is 20"));
  CHECK_THAT(error_of([&] { static_cast<void>(solve_baseline(*problem, glpk(), {})); }),
             ContainsSubstring("misses constraints.co2.max by 0.5 times that limit") && !ContainsSubstring("first in"));
}

TEST_CASE("constraints: a hub buys a spare unit to limit the energy not served") {
  // One transformer loses 10 % of the 4 kW, or 3504 kWh a year. Energy is free, so the cost is that of the units.
  const auto hub_with = [](const std::string& constraints) {
    return planning_problem(
        "{type: hub, interest_rate: 0, project_years: 1, electric_load: {values: [4]}, heat_load: 0, "
        "electricity_price: 0, gas_price: 0, equipment: {t: {type: transformer, max_kw: 10, efficiency: 1, "
        "outage_rate: 0.1, cost: 100, units: {max: 3}}}, constraints: " +
        constraints + "}");
  };
  CHECK_THAT(solved(*hub_with("{}")).points.front().costs[0], WithinRel(100, 1e-9));
  const ExactPoint best = solved(*hub_with("{energy_not_served: {max: 3000}}")).points.front();
  CHECK_THAT(best.costs[0], WithinRel(200, 1e-9));
  CHECK_THAT(best.bound, WithinRel(200, 1e-6));
}

TEST_CASE("constraints: a limit on the CVaR lowers a bid") {
  // A bid of b earns 1.5 + 0.5 b if the wind gives 3 kW, and 1.5 - 0.5 b if it gives 1 kW.
  const auto problem = planning_problem(
      "{type: bidding, beta: 0.5, confidence: 0.8, price: {values: [1]}, scenarios: {}, renewables: {wind: {type: "
      "profile, installed_kw: 3, power: {values: [1], branches: [{scale: 3, probability: 0.75}, {scale: 1, "
      "probability: 0.25}]}}}, constraints: {cvar: {min: 0.5}}}");
  CHECK_THAT(solved(*problem).points.front().costs[0], WithinRel(-2, 1e-6));
}

TEST_CASE("constraints: expansion keeps them in its exact form, and reports a breach") {
  const auto problem = shipped("expansion-days", {"problem.constraints={annual_cost: {max: -1e9}}"});
  const std::unique_ptr<Problem> form = problem->exact_form();
  const std::vector<double> nothing = dynamic_cast<const PlanningProblem&>(*form).build_nothing().value();
  CHECK(violation_at(*form, nothing) > 1);
  const std::vector<std::string> breaches = form->audit(nothing).breaches;
  REQUIRE(!breaches.empty());
  CHECK_THAT(breaches.back(), ContainsSubstring("constraints.annual_cost.max"));
}

}  // namespace
}  // namespace gridfront::testing
