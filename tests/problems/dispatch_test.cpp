// Small cases worked by hand.

#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/catch.hpp"
#include "support/data_files.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

using Numbers = std::vector<double>;

class Day {
 public:
  explicit Day(const std::string& keys, const std::vector<Numbers>& requests = {}) {
    const auto problem = problem_of("{type: dispatch, " + keys + "}");
    const auto& dispatch = dynamic_cast<const Dispatch&>(*problem);
    replay_ = dispatch.simulate(requests.empty() ? dispatch.idle_schedule() : requests);
    CHECK(replay_.breaches.empty());
    CHECK(replay_.violation == 0);
  }

  [[nodiscard]] double operator[](const std::string& objective) const {
    const auto found = std::ranges::find(replay_.objectives, objective, [](const auto& entry) { return entry.first; });
    REQUIRE(found != replay_.objectives.end());
    return found->second.value();
  }

  [[nodiscard]] const Numbers& column(const std::string& name) const {
    const auto found = std::ranges::find(replay_.trace, name, &Column::name);
    REQUIRE(found != replay_.trace.end());
    return std::get<Numbers>(found->cells);
  }

  void expect(const std::string& name, const Numbers& expected, double margin = 1e-9) const {
    INFO(name);
    CHECK_THAT(column(name), Catch::Matchers::Approx(expected).epsilon(0).margin(margin));
  }

  /// Each as "limit steps first_step kWh".
  [[nodiscard]] std::vector<std::string> changes() const {
    std::vector<std::string> lines;
    lines.reserve(replay_.repair_changes.size());
    for (const SimulationResult::RepairChange& change : replay_.repair_changes) {
      lines.push_back(fmt::format("{} {} {} {:g}", change.limit, change.steps, change.first_step, change.energy_kwh));
    }
    return lines;
  }

 private:
  SimulationResult replay_;
};

/// 100 kWh and 50 kW, from 10 to 100 kWh, starting at 50.
std::string battery(const std::string& more = "soc_initial: 0.5") {
  return "{type: battery, capacity_kwh: 100, power_kw: 50, charge_efficiency: 0.8, discharge_efficiency: 0.5, soc_min: "
         "0.1, " +
         more + "}";
}

std::string lake(const std::string& reservoirs) {
  return "{type: pumped, generate: [[400, 90], [800, 195], [1200, 285]], pump: [[500, 165], [1000, 335]], " +
         reservoirs + "}";
}

TEST_CASE("dispatch: money and the five objectives by hand") {
  const Day day(
      "cycle: free, load: {values: [100, 100, 200, 50]}, price: {values: [0.1, 0.2, 0.5, -0.1]},"
      "renewables: {sun: {type: profile, power: {values: [60, 250, 0, 80]}}}, storage: {b: " +
          battery() +
          "},"
          "grid: {import_limit_kw: 150, export_limit_kw: 100, co2: {values: [0.5, 0.5, 0.2, 0.1]}}",
      {{20, 30, -30, 10}});
  day.expect("b_level_kwh", {66, 90, 30, 38});
  day.expect("import_kw", {60, 0, 150, 0});
  day.expect("unserved_kw", {0, 0, 20, 0});
  day.expect("export_kw", {0, 100, 0, 0});
  day.expect("curtailed_kw", {0, 20, 0, 20});
  // Sales, then trade, upkeep and lost load:
  //   10 - 5.4 - 0.6 = 4;   20 + 16 - 4.6 = 31.4;   90 - 67.5 - 1.5 - 200 = -179;   -5.
  CHECK(day["profit"] == near(-148.6));
  CHECK(day["cost"] == near(115 + 148.6));
  CHECK(day["self_sufficiency"] == near(1 - 230.0 / 450));
  CHECK(day["clean_index"] == near(1 - 230.0 / 510));
  CHECK(day["co2"] == near(60));
  CHECK(day.changes().empty());
}

TEST_CASE("dispatch: price series and factors replace the defaults") {
  const std::string site =
      "load: {values: [10, 0]}, price: 1, renewables: {sun: {type: profile, power: {values: [0, 20]}}},";
  CHECK(Day(site + "upkeep_factor: 0, grid: {import_price: 2, export_price: 0.25}")["profit"] == near(10 - 20 + 5));
  CHECK(Day(site + "grid: {import_price_factor: 1, export_price_factor: 0.5}")["profit"] == near(10 - 10 + 10 - 2));
  CHECK(Day(site + "value_of_lost_load: 3, grid: {import_limit_kw: 0, export_limit_kw: 0}")["profit"] == near(-30));
}

TEST_CASE("dispatch: the NaS pulse loss by hand") {
  const auto drain_kwh = [](double kw, const std::string& more = "") {
    const Day day(
        "cycle: free, load: {values: [0]}, price: 1, objectives: [profit], storage: {n: {type: nas, capacity_kwh: 2000,"
        "power_kw: 100, charge_efficiency: 1, discharge_efficiency: 0.8, soc_min: 0, soc_initial: 1" +
            more + "}}",
        {{-kw}});
    return 2000 - day.column("n_level_kwh")[0];
  };
  // L(1) = 0, L(1.5) = 0.8599, L(1.6) = 1.0983, L(2) = 1.6713 and L(2.6) = 4.3984.
  CHECK(drain_kwh(100) == near(125));
  CHECK(drain_kwh(150) == Approx(187.5 + 85.99).margin(0.005));
  CHECK(drain_kwh(155) == Approx(193.75 + (85.99 + 109.83) / 2).margin(0.005));
  CHECK(drain_kwh(200) == Approx(250 + 167.13).margin(0.005));
  CHECK(drain_kwh(260) == Approx(325 + 439.84).margin(0.005));
  CHECK(drain_kwh(900) == drain_kwh(260));
  CHECK(drain_kwh(900, ", max_pulse: 1.55") == near(drain_kwh(155)));
}

TEST_CASE("dispatch: both reservoirs and minimum flows and start-ups by hand") {
  const Day day("cycle: free, load: {values: [0, 0, 0, 0, 0, 0, 1]}, price: 0, storage: {h: " +
                    lake("upper: {min: 0, max: 9000, initial: 1000}, lower: {min: 500, max: 3000, initial: 2000}, "
                         "startup_cost: 7") +
                    "}",
                {{250, 335, 335, -142.5, -30, -60, -999}});
  // The lower reservoir has 1500 m3 to give: 750 at 250 kW, then the other 750, then none.
  day.expect("h_kw", {250, 250, 0, -142.5, 0, -90, -285});
  day.expect("h_upper_m3", {1750, 2500, 2500, 1900, 1900, 1500, 300});
  day.expect("h_lower_m3", {1250, 500, 500, 1100, 1100, 1500, 2700});
  CHECK(day["profit"] == -21);
  CHECK(day.changes() == std::vector<std::string>{"lower.min 2 2 420", "minimum_flow 2 5 60", "power 1 7 714"});

  const std::string roomy = "upper: {min: 0, max: 9000, initial: 4000}, lower: {min: 0, max: 9000, initial: 4000}";
  CHECK(Day("cycle: free, load: {values: [1, 1, 1]}, price: 0, storage: {h: " + lake(roomy + ", startup_cost: 7") + "}",
            {{200, -100, 200}})["profit"] == -21);
}

TEST_CASE("dispatch: a quadratic flow curve is sampled") {
  const Day day(
      "cycle: free, load: {values: [1]}, price: 0, storage: {h: {type: pumped, pump: [[100, 50]],"
      "generate: {quadratic: [-0.0001, 0.3, 0], min_flow: 100, max_flow: 300, points: 3},"
      "upper: {min: 0, max: 900, initial: 500}, lower: {min: 0, max: 900, initial: 0}}}",
      {{-68.5}});
  day.expect("h_upper_m3", {250});  // Midway between 56 kW at 200 m3/h and 81 kW at 300.
}

TEST_CASE("dispatch: a full reservoir is left only as far as its pump can refill it") {
  const std::string full = lake("upper: {min: 0, max: 5000, initial: 5000}, lower: {min: 0, max: 9000, initial: 0}");
  // Generating 90 kW would leave room for 400 m3, and the pump lifts at least 500.
  const Day day("load: {values: [1, 1]}, price: 0, storage: {h: " + full + "}", {{-90, 0}});
  day.expect("h_kw", {-116.25, 165});
  day.expect("h_upper_m3", {4500, 5000});
}

TEST_CASE("dispatch: cycles close at the last moment that they can") {
  const std::string site = "price: 1, load: 10, hours: 48, storage: {b: " + battery() + "}, cycle: ";
  const auto levels = [&](const std::string& cycle) {
    return Day(site + cycle, {Numbers(48, -5)}).column("b_level_kwh");
  };
  CHECK(levels("free")[47] == near(10));
  CHECK(levels("annual")[23] == near(10));
  CHECK(levels("annual")[46] == near(10));
  CHECK(levels("annual")[47] == near(50));
  CHECK(levels("daily")[23] == near(50));
  CHECK(levels("daily")[47] == near(50));

  // Under the import limit only 25 kW can charge, which adds 20 kWh an hour.
  const Day weak("price: 1, load: {values: [10, 10, 10]}, grid: {import_limit_kw: 35}, storage: {b: " + battery() + "}",
                 {{-50, -50, -50}});
  weak.expect("b_kw", {-20, 25, 25});
  // A battery returns exactly, so a surplus must go again.
  Day("price: 1, load: {values: [10, 10]}, storage: {b: " + battery() + "}", {{50, 50}}).expect("b_kw", {50, -20});
}

TEST_CASE("dispatch: nothing charges while load is unserved and no more is curtailed than generated") {
  const std::string island =
      "cycle: free, price: 1, grid: {import_limit_kw: 0, export_limit_kw: 0}, load: {values: [10, 10]},"
      "renewables: {sun: {type: profile, power: {values: [4, 30]}}},";
  const Day one(island + "storage: {b: " + battery() + "}", {{50, -15}});
  one.expect("b_kw", {0, -10});
  one.expect("unserved_kw", {6, 0});
  one.expect("curtailed_kw", {0, 30});
  CHECK(one.changes() == std::vector<std::string>{"import_limit 1 1 50", "export_limit 1 2 5"});

  // One unit may feed another, and the later one is cut back first.
  const Day two(island + "storage: {a: " + battery() + ", b: " + battery() + "}", {{-16, 15}, {10, 15}});
  two.expect("a_kw", {-16, 15});
  two.expect("b_kw", {10, 5});
}

TEST_CASE("dispatch: under negative prices a full lossy battery wastes no energy and the site exports nothing") {
  const Day day(
      "cycle: free, price: -0.2, load: {values: [10, 10, 10]}, renewables: {sun: {type: profile, power: {values: [0, "
      "40, 0]}}},"
      "storage: {b: " +
          battery("soc_initial: 1") + "}",
      {{50, 50, -50}});
  day.expect("b_kw", {0, 0, -10});
  day.expect("import_kw", {10, 0, 0});
  day.expect("export_kw", {0, 0, 0});
  CHECK(day["profit"] == near(-6 + 1.8));
}

TEST_CASE("dispatch: energy and cost and losses follow the step length") {
  const auto run = [](std::size_t per_hour) {
    Numbers nas_kw(per_hour, 40);
    nas_kw.resize(2 * per_hour, -100);
    Numbers lake_kw(per_hour, 250);
    lake_kw.resize(2 * per_hour, -100);
    return Day(
        fmt::format("cycle: free, hours: 2, step_minutes: {}, load: 80, price: 0.3, grid: {{co2: 0.4}},",
                    60 / per_hour) +
            "storage: {n: {type: nas, capacity_kwh: 900, power_kw: 50, charge_efficiency: 0.9, discharge_efficiency: "
            "0.8,"
            "soc_min: 0, soc_initial: 0.5}, h: " +
            lake("upper: {min: 0, max: 9000, initial: 0}, lower: {min: 0, max: 9000, initial: 4000}, startup_cost: 2") +
            "}",
        {nas_kw, lake_kw});
  };
  for (const std::size_t per_hour : {1, 2, 4, 12}) {
    const Day day = run(per_hour);
    CHECK(day["profit"] == near(48 - 0.27 * 370 + 0.24 * 120 - 0.03 * 200 - 4));
    CHECK(day["co2"] == near(0.4 * 370));
    CHECK(day.column("n_level_kwh").back() == Approx(450 + 36 - 125 - 50 * 1.6713).margin(0.005));
    CHECK(day.column("h_upper_m3").back() == near(750 - (400 + 400 * 10.0 / 105)));
  }
}

TEST_CASE("dispatch: self-discharge compounds by the hour and is made up in time") {
  const std::string leaky =
      "price: 1, load: 1, hours: 2, storage: {b: " + battery("soc_initial: 0.5, self_discharge_per_hour: 0.1") + "},";
  Day(leaky + "cycle: free").expect("b_level_kwh", {45, 40.5});
  CHECK(Day(leaky + "cycle: free, step_minutes: 15").column("b_level_kwh").back() == near(40.5));
  Day(leaky + "cycle: annual").expect("b_kw", {0, 9.5 / 0.8});
}

TEST_CASE("dispatch: one unit makes up another's self-discharge when nothing else can") {
  const Day day(
      "price: 1, load: {values: [10, 0]}, renewables: {sun: {type: profile, power: {values: [10, 20]}}},"
      "grid: {import_limit_kw: 0, export_limit_kw: 0}, storage: {a: " +
      battery("soc_initial: 0.1, self_discharge_per_hour: 0.08") + ", b: " + battery() + "}");
  day.expect("a_kw", {1, 1});
  day.expect("b_kw", {-1, 2.5});
}

TEST_CASE("dispatch: the error for an infeasible system names the limit and the first step and the shortfall") {
  const std::string dark_island = "{type: dispatch, price: 1, load: 1, grid: {import_limit_kw: 0}, storage: {b: " +
                                  battery("soc_initial: 0.5, self_discharge_per_hour: 0.5") + "},";
  CHECK_THAT(error_of([&] { static_cast<void>(problem_of(dark_island + "hours: 9, cycle: free}")); }),
             ContainsSubstring("b is 3.75 kWh short of soc_min at the end of step 3 (2025-01-01 02:00)"));
  CHECK_THAT(error_of([&] { static_cast<void>(problem_of(dark_island + "hours: 2}")); }),
             ContainsSubstring("b is 37.5 kWh short of its initial level"));
}

TEST_CASE("dispatch: settings that conflict are an error") {
  const std::map<std::string, std::string> conflicts = {
      {"storage: {b: " + battery("soc_initial: 0.05") + "}",
       "soc_initial is 0.05; it must lie between soc_min and soc_max"},
      {"storage: {b: " + battery("soc_initial: 0.05, soc_max: 0.05") + "}",
       "soc_min is 0.1; it must not exceed soc_max"},
      {"storage: {b: " + battery("soc_initial: 0.5, max_pulse: 2") + "}", "max_pulse is not a known key"},
      {"storage: {import: " + battery() + "}", "needs another name"},
      {"storage: {h: " + lake("upper: {min: 0, max: 9, initial: 10}, lower: {min: 0, max: 9, initial: 0}") + "}",
       "upper.initial is 10; it must lie between min and max"},
      {"grid: {import_price: 1, import_price_factor: 1}", "must be left out, as import_price replaces it"},
      {"objectives: [co2]", "needs a grid.co2 series"},
      {"objectives: [cost, cost]", "listed only once"},
      {"cycle: daily, step_minutes: 7, hours: 7", "do not end at midnight"}};
  for (const auto& conflict : conflicts) {
    CHECK_THAT(
        error_of([&] { static_cast<void>(problem_of("{type: dispatch, load: 1, price: 1, " + conflict.first + "}")); }),
        ContainsSubstring(conflict.second));
  }
}

TEST_CASE("dispatch: both encodings find the best trade of a day that can be solved by hand") {
  for (const std::string encoding : {"policy", "hourly"}) {
    const auto problem =
        problem_of("{type: dispatch, objectives: [profit], load: {values: [0, 0, 0, 0]}, encoding: " + encoding +
                   ", price: {values: [1, 9, 2, 1]}, storage: {b: " + battery() + "}}");
    // A kWh in store costs 0.9 / 0.8 at the price 1, and sells for 0.5 * (7.2 - 0.9) at the price 9. So fill as far as
    // 50 kW can (to 90 kWh), sell down to 10, and buy the 40 back in the last step.
    CHECK(-search(*problem, "nsga2", {.evaluations = 5000}).front().at(0)->costs[0] == near(40 * 6.3 - 2 * 45, 1e-4));
  }
}

TEST_CASE("dispatch: a policy moves imports into the clean hours") {
  const auto problem = problem_of(
      "{type: dispatch, objectives: [co2], price: 1, load: {values: [10, 10, 10, 10, 10, 10]}, storage: {b: " +
      battery() + "}, grid: {co2: {values: [0, 1, 0, 1, 1, 0]}}}");
  // Idle, it would emit 30 kg. The battery can cover all three dirty hours.
  CHECK(search(*problem, "nsga2", {.evaluations = 3000}).front().at(0)->costs[0] == near(0, 1e-9));
}

TEST_CASE("dispatch: a policy runs a turbine at its minimum rather than lose a little load") {
  const auto problem = problem_of(
      "{type: dispatch, cycle: free, price: 1, load: {values: [200]}, renewables: {r: {type: profile, power: 170}},"
      "grid: {import_limit_kw: 0, export_limit_kw: 0}, storage: {h: " +
      lake("upper: {min: 0, max: 9000, initial: 4000}, lower: {min: 0, max: 9000, initial: 0}") + "}}");
  CHECK(search(*problem, "random", {.evaluations = 1}).front().at(0)->costs[1] == -1);
}

TEST_CASE("dispatch: a leap year closes every one of its 366 days") {
  const Day year("price: 1, load: 10, start: 2024-01-01, hours: 8784, cycle: daily, storage: {b: " + battery() + "}",
                 {Numbers(8784, -5)});
  // Each day sells 20 kWh, and buys 50 to replace them.
  CHECK(year["profit"] == near(8784 * 10 * 0.1 + 366 * (20 * 0.8 - 50 * 0.9)));
  CHECK(year.column("b_level_kwh").back() == near(50));
}

TEST_CASE("dispatch: a policy does not depend on the currency or the size of the plant") {
  const auto scores = [](double money, double size) {
    const auto problem = problem_of(
        fmt::format("{{type: dispatch, hours: 200, load: {{distribution: normal, mean: 100, sd: 30, scale: {1}}},"
                    "price: {{distribution: normal, mean: 0.2, sd: 0.1, scale: {0}}}, renewables: {{r: {{type: "
                    "profile, power: {2}}}}},"
                    "storage: {{b: {{type: nas, capacity_kwh: {3}, power_kw: {2}, charge_efficiency: 0.9, "
                    "discharge_efficiency: 0.9,"
                    "soc_min: 0.2, soc_initial: 0.5}}}}}}",
                    money, size, 90 * size, 500 * size));
    std::vector<double> genes;
    const SearchSpace space = search_space(*problem);
    for (std::size_t i = 0; i < space.size(); ++i) genes.push_back(0.7 * space.lower[i] + 0.3 * space.upper[i]);
    return problem->audit(genes).objectives;
  };
  REQUIRE(scores(1, 1).at(0) > 100);
  REQUIRE(scores(1, 1).at(1) > 0.5);
  CHECK(scores(150, 0.02)[0] == near(3 * scores(1, 1)[0], 1e-9));
  CHECK(scores(150, 0.02)[1] == near(scores(1, 1)[1], 1e-9));
}

TEST_CASE("dispatch: notes say why the cost differs from the bill, and likely mistakes get a warning") {
  DispatchFolder site;
  const auto notices = [&](const std::string& keys) {
    site.problem("load: 1, hours: 24, price: 0.2, " + keys);
    return site.notices();
  };
  CHECK_THAT(notices("objectives: [cost]"),
             ContainsSubstring("imports cost 0.9 times") && ContainsSubstring("upkeep_factor"));
  CHECK_THAT(notices("objectives: [cost], upkeep_factor: 0, grid: {import_price: 0.2}"),
             !ContainsSubstring("plain bill") && !ContainsSubstring("warning"));
  CHECK_THAT(notices("objectives: [cost, profit]"), ContainsSubstring("differ only by a constant"));
  CHECK_THAT(notices("objectives: [cost, profit], grid: {import_limit_kw: 1}"), ContainsSubstring("by a constant"));
  CHECK_THAT(notices("objectives: [cost, profit], grid: {import_limit_kw: 0.9}"), !ContainsSubstring("by a constant"));
  CHECK_THAT(notices("grid: {export_price: 0.55}"), ContainsSubstring("pays more for an export"));
  site.write("air.csv", stamped_file("time,air", {2025, 1, 1}, 24, 60, [](int row) { return 7 + row; }));
  CHECK_THAT(notices("renewables: {roof: {type: pv, rated_kw: 9, irradiance: {file: air.csv}}}"),
             ContainsSubstring("never falls below 7 W/m2"));
}

}  // namespace
}  // namespace gridfront::testing
