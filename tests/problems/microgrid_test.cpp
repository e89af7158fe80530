// The microgrid's components, controller and economics, against values worked by hand.
#include <cmath>
#include <map>
#include <numeric>

#include "gridfront/problems/components/rainflow.hpp"
#include "gridfront/problems/microgrid/cash_flow.hpp"
#include "gridfront/problems/microgrid/checker.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/microgrid_sites.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

using namespace testing;

constexpr const char* lossless = "type: battery, charge_efficiency: 1, discharge_efficiency: 1";
constexpr const char* any_unserved = ", constraints: {unserved_share: {max: 1}}";

void check_column(const SimulationResult& result, const std::string& name, const std::vector<double>& expected) {
  CAPTURE(name, result.breaches);
  CHECK_THAT(trace_column(result.trace, name), Catch::Matchers::Approx(expected).margin(1e-12));
  CHECK(result.breaches.empty());
}

std::string sun_giving(const std::string& values) {
  return ", renewables: {sun: {type: profile, rated_kw: 1, output_per_kw: {values: " + values + "}}}";
}

TEST_CASE("microgrid: rainflow counts are those of the example in ASTM E1049") {
  std::map<double, double> counts;
  RainflowCounter counter(-2, [&](double range, double count) { counts[range] += count; });
  for (const double value : {0.0, 1.0, 1.0, -3.0, 5.0, -1.0, 3.0, 0.5, -4.0, 4.0, -2.0}) counter.add(value);
  counter.finish();
  CHECK(counts == std::map<double, double>{{3, 0.5}, {4, 1.5}, {6, 0.5}, {8, 1}, {9, 0.5}});
}

TEST_CASE("microgrid: load following takes the stores, and then the cheapest supply") {
  const SimulationResult result =
      microgrid_of("load: {values: [-1, 5, 6, 12]}" + sun_giving("[9, 0, 0, 0]") + any_unserved +
                   ", storage: {b: {type: battery, capacity_kwh: 10, power_kw: 5, charge_efficiency: 0.8, "
                   "discharge_efficiency: 0.5, soc_min: 0.1}},"
                   " generators: {dear: {rated_kw: 3, litres_per_kwh: 0.5, fuel_price: 1}, cheap: {rated_kw: 2, "
                   "litres_per_kwh: 0.2, fuel_price: 1}},"
                   " grid: {import_price: {values: [0.3, 0.3, 0.1, 0.3]}, export_price: 0.05, import_limit_kw: 5, "
                   "export_limit_kw: 2}")
          ->simulate({});
  check_column(result, "b_kw", {5, -2, 0, 0});
  check_column(result, "b_level_kwh", {5, 1, 1, 1});
  check_column(result, "cheap_kw", {0, 2, 1, 2});
  check_column(result, "import_kw", {0, 1, 5, 5});
  check_column(result, "dear_kw", {0, 0, 0, 3});
  check_column(result, "export_kw", {2, 0, 0, 0});
  check_column(result, "curtailed_kw", {3, 0, 0, 0});
  check_column(result, "unserved_kw", {0, 0, 0, 2});
  CHECK_THAT(simulated(result, operating_cost), WithinRel(2190 * (5 * 0.2 + 3 * 0.5 + 2.3 - 0.1), 1e-12));
  CHECK_THAT(simulated(result, unserved_share), WithinRel(2.0 / 23, 1e-12));
}

TEST_CASE("microgrid: a small deficit goes to the supply that is cheapest at that load") {
  // The large set costs 12.5 an hour at least, the small one 0.3 a kWh, and the grid 0.4.
  const SimulationResult result = microgrid_of(
                                      "load: {values: [10, 25, 60]}, grid: {import_price: 0.4}, generators: {"
                                      "large: {rated_kw: 100, min_load: 0.5, litres_per_kwh: 0.25, fuel_price: 1}, "
                                      "small: {rated_kw: 20, litres_per_kwh: 0.3, fuel_price: 1}}")
                                      ->simulate({});
  check_column(result, "large_kw", {0, 0, 60});
  check_column(result, "small_kw", {10, 20, 0});
  check_column(result, "import_kw", {0, 5, 0});
}

TEST_CASE("microgrid: an electrolyser that is too large to run does not make a site look undersized") {
  const Case built = case_of("problem: {type: microgrid, interest_rate: 0, project_years: 1, load: {values: [0, 1]}" +
                             sun_giving("[10, 0]") +
                             ", storage: {h: {type: hydrogen, electrolyser_kw: {max: 1000}, tank_kg: 9, fuel_cell_kw: "
                             "1, electrolyser: {efficiency: 0.6, min_load: 0.2},"
                             " fuel_cell: {efficiency: 0.5}}}}");
  const std::vector<std::string>& notices = built.inputs.notices();
  const std::string text = std::accumulate(notices.begin(), notices.end(), std::string());
  CHECK_THAT(text, ContainsSubstring("h electrolyser has no price") && !ContainsSubstring("undersized"));
}

TEST_CASE("microgrid: at a negative price the renewables are curtailed in order to import") {
  const SimulationResult result =
      microgrid_of("load: {values: [2, 2]}, grid: {import_price: {values: [0.1, -0.1]}}" + sun_giving("[3, 3]"))
          ->simulate({});
  check_column(result, "import_kw", {0, 2});
  check_column(result, "curtailed_kw", {0, 3});
}

TEST_CASE("microgrid: cycle charging runs the generator hard up to the set point, and counts its starts") {
  const SimulationResult result =
      microgrid_of(
          std::string("load: {values: [1, 1, 1, 1, 1, 1, 1, 1]}, storage: {b: {capacity_kwh: 10, power_kw: 9, ") +
          lossless +
          "}}, generators: {g: {rated_kw: 3, litres_per_kwh: 0, fuel_price: 0, startup_cost: 1}}, control: {type: "
          "cycle_charging, set_point: 0.3}")
          ->simulate({});
  check_column(result, "g_kw", {3, 2, 0, 0, 0, 3, 2, 0});
  check_column(result, "b_level_kwh", {2, 3, 2, 1, 0, 2, 3, 2});
  CHECK_THAT(simulated(result, operating_cost), WithinRel(2 * 1095.0, 1e-12));
}

TEST_CASE("microgrid: hydrogen keeps its minimum loads, and the battery takes up the difference") {
  const SimulationResult result =
      microgrid_of("load: {values: [0, 0, 1.5, 9]}" + sun_giving("[4, 20, 0, 0]") + any_unserved +
                   ", storage: {h: {type: hydrogen, electrolyser_kw: 10, tank_kg: 3, fuel_cell_kw: 2, electrolyser: "
                   "{efficiency: 0.6, min_load: 0.5},"
                   " fuel_cell: {efficiency: 0.5, min_load: 0.5, cost: {upkeep_per_kw_hour: 1}}}, b: {capacity_kwh: 1, "
                   "power_kw: 1, " +
                   lossless + "}}")
          ->simulate({});
  check_column(result, "h_kw", {0, 10, -1, -2});
  check_column(result, "b_kw", {1, 0, -0.5, -0.5});
  check_column(result, "h_level_kg", {0, 0.18, 0.12, 0});
  CHECK_THAT(simulated(result, operating_cost), WithinRel(2190 * 2 * 2.0, 1e-12));
}

TEST_CASE("microgrid: a NaS battery pulses at a loss, and pumped storage follows its curves") {
  // At twice its rating, the battery lasts 1.9067 hours instead of 7.
  const std::string full = "charge_efficiency: 1, discharge_efficiency: 1, soc_initial: 1, refill_price: 0";
  const SimulationResult nas =
      microgrid_of(std::string("load: {values: [2, 3]}") + any_unserved +
                   ", storage: {s: {type: nas, capacity_kwh: 70, power_kw: 1, max_pulse: 2, " + full + "}}")
          ->simulate({});
  check_column(nas, "s_level_kwh", {70 - 7 / 1.9067, 70 - 14 / 1.9067});
  check_column(nas, "unserved_kw", {0, 1});

  const SimulationResult pumped = microgrid_of("load: {values: [0, 0, 1, 6]}" + sun_giving("[3, 15, 0, 0]") +
                                               ", storage: {s: {type: pumped, upper: {min: 10, max: 900, initial: 10}, "
                                               "lower: {min: 0, max: 900, initial: 800},"
                                               " pump: [[20, 5], [100, 15]], generate: [[20, 2], [100, 10]]}}")
                                      ->simulate({});
  check_column(pumped, "s_kw", {0, 15, -2, -6});
  check_column(pumped, "s_upper_m3", {10, 110, 90, 30});
}

TEST_CASE("microgrid: a store loses energy only above soc_min, and pays for ending emptier") {
  const SimulationResult result =
      microgrid_of(std::string("load: {values: [0, 1]}, grid: {import_price: {values: [0.1, 0.4]}},"
                               " storage: {b: {type: battery, capacity_kwh: 10, c_rate: 1, charge_efficiency: 0.8, "
                               "discharge_efficiency: 1, soc_min: 0.2,"
                               " soc_initial: 1, self_discharge_per_hour: 0.5}}"))
          ->simulate({});
  check_column(result, "b_level_kwh", {6, 3});
  CHECK_THAT(simulated(result, operating_cost), WithinRel(4380 * 7 * 0.4 / 0.8, 1e-12));
}

TEST_CASE("microgrid: a part is bought after each life, and its unused share is salvaged") {
  const auto cost_of = [](const std::string& keys) {
    const auto problem =
        microgrid_of("load: {values: [0, 1]}" + sun_giving("[1, 0]") +
                         ", storage: {b: {capacity_kwh: 2, power_kw: 1, " + lossless + ", " + keys + "}}",
                     "interest_rate: 0.1, project_years: 10");
    const double cost = simulated(problem->simulate({}), net_present_cost);
    CHECK_THAT(problem->audit(problem->site().encode(problem->site().smallest_sizing())).objectives[0],
               WithinRel(cost, 1e-12));
    return cost;
  };
  const auto at = [](double year) { return std::pow(1.1, -year); };
  // The battery makes 4380 cycles of depth 0.5 a year, which are 2190 full cycles.
  const double every_four_years = 200 * (1 + at(4) + at(8) - 0.5 * at(10));
  CHECK_THAT(cost_of("cost: {per_kwh: 80, per_kw: 30, fixed: 10}"), WithinRel(200.0, 1e-12));
  CHECK_THAT(cost_of("cost: {per_kwh: 100, life_years: 4}"), WithinRel(every_four_years, 1e-12));
  CHECK_THAT(cost_of("cost: {per_kwh: 100, life_years: 5}, cycle_life: 8760"), WithinRel(every_four_years, 1e-12));
  CHECK_THAT(cost_of("cost: {per_kwh: 100}, cycle_life: [[0.5, 17520], [1, 100]]"), WithinRel(every_four_years, 1e-12));
  CHECK_THAT(cost_of("cost: {per_kwh: 100, life_years: 6, replacement_share: 0.5, salvage_share: 0.1}"),
             WithinRel(200 + 100 * at(6) - 20 * at(10), 1e-12));
  CHECK_THAT(cost_of("cost: {per_kwh: 100, net_present: true, upkeep_per_kwh_year: 1}, cycle_life: 10"),
             WithinRel(200 + 2 * (1 - at(10)) / 0.1, 1e-12));

  const auto idle = microgrid_of(
      "load: {values: [1]}, grid: {import_price: 0}, generators: {g: {rated_kw: 1, litres_per_kwh: 1, fuel_price: 1,"
      " life_hours: 100, cost: {per_kw: 100}}}, storage: {b: {capacity_kwh: 0, power_kw: 5, cost: {per_kw: 9, fixed: "
      "9}, " +
          std::string(lossless) + "}}",
      "interest_rate: 0.1, project_years: 10");
  CHECK_THAT(simulated(idle->simulate({}), net_present_cost), WithinRel(100 * (1 - at(10)), 1e-12));
}

TEST_CASE("microgrid: a design has its sizes by key, its cash flow and a note at the edge of a range") {
  const auto problem = microgrid_of(
      "load: {values: [2]}, grid: {import_price: 0.01}, renewables: {sun: {type: profile, output_per_kw: 1,"
      " rated_kw: {max: 1, step: 0.5}, cost: {per_kw: 146}}}",
      "interest_rate: 0, project_years: 2");
  const Design design = problem->design(std::vector{2.0});
  CHECK(entry_of(design, "sun", "rated_kw") == 1);
  CHECK(entry_of(design, "cash flow", "year 0") == -146);
  CHECK_THAT(entry_of(design, "cash flow", "year 2"), WithinAbs(-87.6, 1e-9));
  CHECK_THAT(entry_of(design, "", "payback time"), WithinRel(146 / 87.6, 1e-12));
  const double factor = 1 / (1 + entry_of(design, "", "internal rate of return"));
  CHECK_THAT(87.6 * (factor + factor * factor), WithinRel(146.0, 1e-12));
  REQUIRE(design.notes.size() == 1);
  CHECK_THAT(design.notes[0], ContainsSubstring("sun.rated_kw is at the edge of its range, with a max of 1"));
  CHECK(problem->design(std::vector{1.0}).notes.empty());
  CHECK_FALSE(payback_years(std::vector{-3.0, 1.0, 1.0}));
}

TEST_CASE("microgrid: the checker finds each broken limit") {
  const auto problem = microgrid_of(
      "load: {values: [1, 3]}" + sun_giving("[3, 0]") + ", storage: {b: {capacity_kwh: 2, power_kw: 3, " + lossless +
      "}}, inverter: {power_kw: 2, efficiency: 1}, grid: {import_price: 9, import_limit_kw: 1},"
      " generators: {g: {rated_kw: 2, min_load: 0.5, litres_per_kwh: 1, fuel_price: 1}}");
  const Sizing sizing = problem->site().smallest_sizing();
  const auto breaches_after = [&](const std::function<void(Operation&)>& change) {
    std::vector<Operation> operations = problem->operate(sizing);
    change(operations.front());
    const std::vector<std::string> breaches = check_site(problem->site(), sizing, operations).breaches;
    return std::accumulate(breaches.begin(), breaches.end(), std::string());
  };
  CHECK(breaches_after([](Operation&) {}).empty());
  CHECK_THAT(breaches_after([](Operation& o) { o.stores[0].power_kw[1] = -3; }),
             ContainsSubstring("b is below soc_min by 1 kWh, first in step 2"));
  CHECK_THAT(breaches_after([](Operation& o) { o.stores[0].power_kw[0] = 4; }),
             ContainsSubstring("b runs above its power limit by 1 kW") &&
                 ContainsSubstring("the DC bus gives more than it has by 2 kW"));
  CHECK_THAT(breaches_after([](Operation& o) { o.stores[0].power_kw[0] = 3; }),
             ContainsSubstring("b is above soc_max by 1 kWh"));
  CHECK_THAT(breaches_after([](Operation& o) { o.inverter_kw[0] = 3; }),
             ContainsSubstring("inverter runs above power_kw by 1 kW"));
  CHECK_THAT(breaches_after([](Operation& o) { o.generators[0].power_kw[1] = 3; }),
             ContainsSubstring("g runs above its rating by 1 kW"));
  CHECK_THAT(breaches_after([](Operation& o) { o.generators[0].power_kw[1] = 0.5; }),
             ContainsSubstring("g runs below min_load by 0.5 kW"));
  CHECK_THAT(breaches_after([](Operation& o) { o.generators[0].running[1] = 2; }),
             ContainsSubstring("g runs units that it does not have"));
  CHECK_THAT(breaches_after([](Operation& o) { o.import_kw[1] = 2; }),
             ContainsSubstring("passes import_limit_kw by 1 kW"));
  CHECK_THAT(breaches_after([](Operation& o) { o.export_kw[0] = 2; }),
             ContainsSubstring("stores or exports more than it has by 1 kW"));
}

TEST_CASE("microgrid: bad input and impossible sites name the key to change") {
  const auto error_for = [](const std::string& keys) {
    return error_of([&] { static_cast<void>(microgrid_of("load: {values: [1, 5]}, " + keys)->simulate({})); });
  };
  const auto battery = [&](const std::string& keys) {
    return error_for("grid: {import_price: 1}, storage: {b: {" + std::string(lossless) + ", " + keys + "}}");
  };
  CHECK_THAT(battery("capacity_kwh: {min: 3, max: 2}, c_rate: 1"),
             ContainsSubstring("capacity_kwh.min is 3; it must not exceed max, 2"));
  CHECK_THAT(battery("capacity_kwh: {max: 2, step: 3}, c_rate: 1"),
             ContainsSubstring("step is 3; it must not exceed max less min"));
  CHECK_THAT(battery("capacity_kwh: 1"), ContainsSubstring("needs power_kw, or c_rate"));
  CHECK_THAT(battery("capacity_kwh: 1, charge_kw: 1"), ContainsSubstring("lacks the key discharge_kw"));
  CHECK_THAT(battery("capacity_kwh: 1, c_rate: 1, power_kw: 1"), ContainsSubstring("c_rate is 1; it must be left out"));
  CHECK_THAT(battery("capacity_kwh: 1, c_rate: 1, soc_min: 0.5, soc_initial: 0.2"),
             ContainsSubstring("lie between soc_min and soc_max"));
  CHECK_THAT(battery("capacity_kwh: 1, c_rate: 1, cycle_life: [[80, 3000]]"),
             ContainsSubstring("be a share of the capacity"));
  CHECK_THAT(battery("capacity_kwh: {max: 1}, c_rate: 1"), ContainsSubstring("the problem searches b.capacity_kwh"));
  CHECK_THAT(error_for("grid: {import_price: 1}, objectives: [co2]"), ContainsSubstring("lacks the key co2"));
  CHECK_THAT(error_for("constraints: {unserved_share: {max: 5}}"), ContainsSubstring("did you mean 0.05?"));
  const std::string generator = "{rated_kw: {max: 4}, litres_per_kwh: 1, fuel_price: 1}";
  CHECK_THAT(error_for("generators: {load: " + generator + "}"), ContainsSubstring("needs another name"));
  CHECK_THAT(error_for("generators: {g: " + generator + "}"),
             ContainsSubstring("1 kW are first missing in step 2") && ContainsSubstring("raise g.rated_kw"));

  const SimulationResult fixed =
      microgrid_of("load: {values: [1, 5]}, generators: {g: {rated_kw: 4, litres_per_kwh: 1, fuel_price: 1}}")
          ->simulate({});
  CHECK_THAT(simulated(fixed, unserved_share), WithinRel(1.0 / 6, 1e-12));
  CHECK_THAT(fixed.breaches.at(0), ContainsSubstring("constraints.unserved_share.max is 0"));
}

}  // namespace
}  // namespace gridfront::detail::problems::microgrid
