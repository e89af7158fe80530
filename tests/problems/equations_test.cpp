// The exact model of dispatch on small random plants, against the checker, the search and two other solvers.

#include <numeric>

#include "gridfront/framework/linear/export.hpp"
#include "gridfront/framework/linear/subproblem.hpp"
#include "gridfront/framework/text.hpp"
#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/random_plant.hpp"
#include "support/solvers.hpp"

namespace gridfront::testing {
namespace {

std::vector<Goal> random_goals(RandomStream& random, std::size_t count, bool with_ratio) {
  std::vector<Goal> left(all_goals.begin(), all_goals.end());
  if (!with_ratio) std::erase(left, Goal::clean_index);
  std::vector<Goal> goals;
  while (goals.size() < count) {
    goals.push_back(left[random.index(left.size())]);
    std::erase(left, goals.back());
  }
  return goals;
}

/// Powers worth trying: rest, the ends and corners of each range, and some between.
std::vector<double> trial_powers_kw(const StorageUnit& unit) {
  std::vector<double> powers_kw = {0};
  if (const auto* battery = std::get_if<Battery>(&unit.design)) {
    const double round_trip = battery->charge_efficiency * battery->discharge_efficiency;
    for (const double share :
         {1.0, 0.3, -round_trip, -0.3 * round_trip, -1.0, -(1 + battery->max_pulse) / 2, -battery->max_pulse})
      powers_kw.push_back(share * battery->power_kw);
    return powers_kw;
  }
  const auto& pumped = std::get<PumpedStorage>(unit.design);
  for (const auto& [machine, sign] : {std::pair(&pumped.pump, 1.0), std::pair(&pumped.generate, -1.0)}) {
    for (const double flow :
         {pumped.pump.first().x, pumped.pump.last().x, pumped.generate.first().x, pumped.generate.last().x}) {
      powers_kw.push_back(sign * machine->at(std::clamp(flow, machine->first().x, machine->last().x)));
    }
  }
  return powers_kw;
}

/// The costs of every schedule of trial powers that the checker accepts. It uses neither repair nor the kernel.
std::vector<Costs> enumerated_costs(const Plant& plant, const std::vector<Goal>& goals) {
  std::vector<std::vector<double>> trials;
  std::size_t count = 1;
  for (const StorageUnit& unit : plant.storage) {
    trials.push_back(trial_powers_kw(unit));
    for (std::size_t step = 0; step < plant.horizon.steps; ++step) count *= trials.back().size();
  }
  std::vector<Costs> found;
  Schedule schedule(trials.size(), std::vector<double>(plant.horizon.steps));
  for (std::size_t number = 0; number < count; ++number) {
    for (std::size_t unit = 0, rest = number; unit < trials.size(); ++unit) {
      for (double& power_kw : schedule[unit]) {
        power_kw = trials[unit][rest % trials[unit].size()];
        rest /= trials[unit].size();
      }
    }
    const CheckResult checked = check_schedule(plant, schedule);
    if (!checked.violations.empty()) continue;
    Costs& costs = found.emplace_back();
    for (const Goal goal : goals) costs.push_back(objective_of(goal).flip(checked.scores[goal]));
  }
  return found;
}

/// The most by which a feasible point beats a proven bound, relative to the objective's size. Infinite if an objective
/// has no finite bound.
double worst_bound_violation(const BoundFront& bounds, const std::vector<Costs>& feasible) {
  double worst = 0;
  for (Costs costs : feasible) {
    // Make each cost slightly worse, since a cut that breaks ties magnifies rounding in the others.
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i] += 1e-8 * (1 + bounds.scale_of(i, costs[i]));
    for (std::size_t i = 0; i < costs.size(); ++i) {
      const double excess = (best_bound_on(bounds.cuts(), i, costs) - costs[i]) / bounds.scale_of(i, costs[i]);
      if (!std::isfinite(excess)) return infinity;
      worst = std::max(worst, excess);
    }
  }
  return worst;
}

/// Checks that no bound is beaten by the `feasible` costs, by a search or by the baseline's own points. Returns whether
/// the plant has any feasible schedule.
bool expect_bounds_hold(const Plant& plant, const std::vector<Goal>& goals, const BaselineSettings& settings,
                        std::vector<Costs> feasible) {
  const std::unique_ptr<Dispatch> accepted = dispatch_of(plant, goals);
  if (!accepted) {
    CHECK(feasible.empty());
    return false;
  }
  const Dispatch& dispatch = *accepted;
  for (const SolutionPtr& member : search(dispatch, "{type: nsga2, population: 20}", {.evaluations = 1000}).front())
    feasible.push_back(member->costs);
  Baseline baseline;
  const std::string error = error_of([&] { baseline = solve_baseline(dispatch, glpk(), settings); });
  if (error != "no error") {
    CHECK_THAT(error, ContainsSubstring("no solution is feasible"));
    CHECK(feasible.empty());
    return false;
  }
  std::vector<Baseline> baselines = {baseline};
  if (dispatch.has_one_pass_model()) baselines.push_back(solve_baseline_in_one_pass(dispatch, settings));
  for (const Baseline& each : baselines) {
    CHECK(join_words(each.errors, "and").empty());
    REQUIRE(each.bounds);
    REQUIRE(each.points.size() >= goals.size());
    for (const ExactPoint& point : each.points) {
      CHECK(join_words(dispatch.audit(point.variables).breaches, "and").empty());
      feasible.push_back(point.costs);
    }
  }
  for (const Baseline& each : baselines) CHECK(worst_bound_violation(*each.bounds, feasible) <= 1e-6);
  return true;
}

TEST_CASE("equations: no enumerated or searched schedule of a tiny plant beats a bound") {
  std::size_t enumerated = 0;
  std::size_t feasible_plants = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    RandomStream random({1000000 + seed});
    const bool has_two = random.chance(0.5);
    const Plant plant = random_plant(random, random.chance(0.3), has_two ? 2 : 4, has_two ? 2 : 1);
    const std::vector<Goal> goals = random_goals(random, 1 + random.index(3), true);
    const std::vector<Costs> feasible = enumerated_costs(plant, goals);
    enumerated += feasible.size();
    if (expect_bounds_hold(plant, goals, {.points = 5}, feasible)) ++feasible_plants;
  }
  CHECK(enumerated > 10000);
  CHECK(feasible_plants >= 270);
}

TEST_CASE("equations: no searched schedule beats the bound that is summed over time windows") {
  std::size_t in_windows = 0;
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    CAPTURE(seed);
    RandomStream random({2000000 + seed});
    const Plant plant = random_plant(random, random.chance(0.3), 70, 2);
    // A few of these are hard, and a bound must hold as well when time runs out.
    const bool is_feasible = expect_bounds_hold(plant, random_goals(random, 1 + random.index(2), false),
                                                {.points = 3, .time_limit_s = 1}, {});
    if (is_feasible && plant.horizon.steps > 36) ++in_windows;
  }
  CHECK(in_windows >= 5);
}

TEST_CASE("equations: bounds and the status optimal stay correct with a huge value of lost load") {
  std::size_t compared = 0;
  std::size_t optimal = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    RandomStream random({5000000 + seed});
    Plant plant = random_plant(random, false, 8, 2);
    plant.value_of_lost_load = 1000;
    const Dispatch low_penalty(ScenarioKernels{{{{}, std::make_shared<Kernel>(plant)}}}, {Goal::cost},
                               Encoding::hourly);
    const std::vector<double> known_schedule = solve_baseline(low_penalty, glpk(), {.gap = 0}).points.at(0).variables;
    plant.value_of_lost_load = std::pow(10.0, 7 + seed % 5);
    const Dispatch high_penalty(ScenarioKernels{{{{}, std::make_shared<Kernel>(plant)}}}, {Goal::cost},
                                Encoding::hourly);
    const double reachable = high_penalty.audit(known_schedule).objectives[0];
    const ExactPoint best = solve_baseline(high_penalty, glpk(), {}).points.at(0);
    const double rounding = 1e-6 * (1 + std::abs(reachable));
    CHECK(std::isfinite(best.bound));
    CHECK(best.bound <= reachable + rounding);
    if (best.status == ExactPoint::Status::optimal) {
      CHECK(best.costs.at(0) <= reachable + rounding);
      ++optimal;
    }
    if (std::abs(reachable) < 1e5 && plant.grid.import_limit_kw < infinity) ++compared;
  }
  CHECK(compared > 10);
  CHECK(optimal >= 130);
}

/// The whole mixed-integer programme in one solve: a value for each variable, or none if it is infeasible.
std::vector<double> solve_whole(const ExactModel& model, const Objective& objective) {
  const Stages all{0, model.equations.stage_count()};
  Subproblem whole(model.equations, all, all_splits(model.equations, all));
  std::vector<double> values(model.equations.variables().size());
  for (const Term& term : model.objectives[0].numerator.terms) values[term.index] += objective.flip(term.factor);
  for (std::size_t i = 0; i < whole.variables.size(); ++i) whole.program.columns[i].cost = values[whole.variables[i]];
  const SolveResult result = glpk().solve(whole.program, {});
  if (result.status != SolveResult::Status::solved) return {};
  std::ranges::fill(values, 0);
  for (std::size_t i = 0; i < whole.variables.size(); ++i) values[whole.variables[i]] = result.values[i];
  return values;
}

TEST_CASE("equations: the programme's solution replays to its own objective and the baseline proves the same") {
  std::size_t solved = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    RandomStream random({3000000 + seed});
    const Plant plant = random_plant(random, random.chance(0.3), 6, 2);
    const std::unique_ptr<Dispatch> accepted = dispatch_of(plant, random_goals(random, 1, false));
    if (!accepted) continue;
    const Dispatch& dispatch = *accepted;
    const ExactModel model = dispatch.exact_model();
    const std::vector<double> values = solve_whole(model, dispatch.objectives()[0]);
    if (values.empty()) continue;
    ++solved;
    const double own = model.objectives[0].numerator.at(values);
    const Audit replayed = dispatch.audit(model.realise(values));
    CHECK(join_words(replayed.breaches, "and").empty());
    CHECK(replayed.objectives[0] == near(own, 1e-6));

    const ExactPoint best = solve_baseline(dispatch, glpk(), {.gap = 0}).points.at(0);
    CHECK(best.status == ExactPoint::Status::optimal);
    CHECK(best.costs.at(0) == near(dispatch.objectives()[0].flip(own), 1e-6));
  }
  CHECK(solved > 200);
}

TEST_CASE("equations: glpsol and CBC find the baseline's optimum in both exported formats") {
  const Scratch scratch;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomStream random({4000000 + seed});
    const Plant plant = random_plant(random, false, 6, 2);
    const Dispatch dispatch(ScenarioKernels{{{{}, std::make_shared<Kernel>(plant)}}}, random_goals(random, 1, false),
                            Encoding::hourly);
    const ExactModel model = dispatch.exact_model();
    const Objective& objective = dispatch.objectives()[0];
    const double cost = solve_baseline(dispatch, glpk(), {.gap = 0}).points.at(0).costs.at(0);
    for (const ModelFormat format : {ModelFormat::lp, ModelFormat::mps}) {
      const std::string file =
          scratch.write(fmt::format("{}.{}", seed, format == ModelFormat::lp ? "lp" : "mps"),
                        export_model(model.equations, objective, model.objectives[0].numerator, format));
      const double expected = format == ModelFormat::lp ? objective.flip(cost) : cost;
      CHECK(glpsol_optimum(file).value_or(infinity) == near(expected, 1e-6));
      CHECK(cbc_optimum(file).value_or(infinity) == near(expected, 1e-6));
    }
  }
}

}  // namespace
}  // namespace gridfront::testing
