// Mistakes in a user's problem or factory: each is named, and costs only the results that depend on it.

#include <cmath>

#include "gridfront/gridfront.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

/// A generator of x kW costs 3x, and leaves 10 - x kW to the grid. `fault` selects one mistake.
class FaultySite : public SimpleProblem {
 public:
  FaultySite(std::string fault, const std::string& first, const std::string& second)
      : SimpleProblem({{"x", 0, 10}}, {{first}, {second}}), fault_(std::move(fault)) {}

  Audit audit(std::span<const double> variables) const override {
    const double x = variables[0];
    if (has("no objectives")) return {};
    if (has("three objectives")) return {{3 * x, 10 - x, 0}, {}, {}};
    return {{3 * x, has("wrong audit") ? 11 - x : 10 - x}, {}, {}};
  }

  Table trace(std::span<const double> /*variables*/) const override {
    return {{"long", std::vector{1.0, 2.0}}, {"short", std::vector{1.0}}};
  }

 protected:
  bool has(std::string_view fault) const { return fault_ == fault; }
  void throw_if(std::string_view method) const {
    if (has(method)) throw std::runtime_error("it broke");
  }

 private:
  void score(Candidate& candidate) const override {
    candidate.objectives[0] = 3 * candidate.variables[0] + (has("drift") ? 1 : 0);
    candidate.objectives[1] = 10 - candidate.variables[0];
    candidate.violation = has("infeasible") ? 1 : 0;
  }

  std::string fault_;
};

class FaultyCapableSite final : public FaultySite,
                                public Solvable,
                                public HasDesign,
                                public HasPowerBalance,
                                public HasBreakdown {
 public:
  using FaultySite::FaultySite;

  ExactModel exact_model() const override {
    throw_if("exact_model()");
    ExactModel model;
    const Var x = model.equations.variable("x", 0, 10);
    model.equations.require("load", x <= 10);
    model.objectives = {{3 * x}, {10 - x}};
    model.realise = [this](std::span<const double> values) {
      throw_if("realise()");
      return std::vector{values[0]};
    };
    return model;
  }

  std::unique_ptr<Problem> exact_form() const override {
    throw_if("exact_form()");
    return nullptr;
  }

  Design design(std::span<const double> variables) const override {
    throw_if("design()");
    Design design{.sizes = {{"generator", "units", variables[0]}}};
    for (const char* name : {"fronts", "week", "../../outside"})
      design.plots.push_back(
          {name, "", "own axis", "y", {{"line", Design::Plot::Series::Style::line, {0, 1}, {0, 1}}}});
    return design;
  }

  std::vector<PowerBalance> power_balances(std::span<const double> /*variables*/) const override {
    throw_if("power_balances()");
    // The clocks go back an hour, unless there is a fault.
    const std::string last = has("time") ? "2025-10-26 01:00" : "2025-10-26 03:00";
    return {{.load_kw = {1, 1, 1},
             .times = {"2025-10-26 02:00", "2025-10-26 02:00", last},
             .flows_kw = {{"grid", {1, has("flow") ? std::nan("") : 1, 1}}},
             .states_of_charge = {{"tank", {-1e-6, 1 + 1e-6, has("charge") ? 50 : 0.5}}}}};
  }

  std::vector<Item> by_season(std::span<const double> /*variables*/) const override {
    throw_if("by_season()");
    return {{"all", 3, {1, 1}}};
  }

  std::vector<Item> by_scenario(std::span<const double> /*variables*/) const override {
    throw_if("by_scenario()");
    return {{"only", 1, {1, 1}}};
  }

  const Problem* unseen() const override {
    throw_if("unseen()");
    return this;
  }
};

template <class Site>
StudyOptions site_options(const Scratch& scratch, const std::string& fault, const std::string& first = "cost",
                          const std::string& second = "co2") {
  StudyOptions options{.out = scratch.path("out"), .report = false};
  if (std::is_base_of_v<Solvable, Site>) options.overrides = {"baseline={points: 2}"};
  options.registry.add_problem(Option::section("site", "", {}),
                               [=](const Config&, Inputs&) { return std::make_unique<Site>(fault, first, second); });
  return options;
}

const StudyText site_study{"{problem: site, algorithms: [nsga2], seeds: 1, budget: {evaluations: 100}}"};

TEST_CASE("faults: an audit may leave out magnitudes or objectives") {
  const Scratch scratch;
  const auto verify_as = [&](const std::string& fault) {
    return open_results(scratch.path("out"), {.registry = site_options<FaultySite>(scratch, fault).registry}).verify();
  };
  run_study(site_study, site_options<FaultySite>(scratch, ""));
  CHECK(verify_as("").faults.empty());
  CHECK(verify_as("no objectives").faults.empty());
  CHECK_THAT(verify_as("wrong audit").faults.at(0), ContainsSubstring("co2 is stored as"));
  CHECK_THROWS_WITH(verify_as("three objectives"), ContainsSubstring("audit() gives 3 objectives"));

  StudyOptions drifting = site_options<FaultySite>(scratch, "drift");
  drifting.out = scratch.path("drift");
  run_study(site_study, drifting);
  const Registry silent = site_options<FaultySite>(scratch, "no objectives").registry;
  CHECK_THAT(open_results(drifting.out, {.registry = silent}).verify().faults.at(0),
             ContainsSubstring("cost is stored as"));
}

TEST_CASE("faults: an objective may not take the name of any other column") {
  const Scratch scratch;
  const Results results = run_study(site_study, site_options<FaultyCapableSite>(scratch, ""));
  for (const char* table : {"fronts", "cases", "exact", "designs", "seasons", "scenarios", "out_of_sample"}) {
    for (const Column& column : results.table(table)) {
      if (column.name.ends_with("cost")) continue;
      INFO(table << ", " << column.name);
      CHECK_THAT(error_of([&] { run_study(site_study, site_options<FaultyCapableSite>(scratch, "", column.name)); }),
                 ContainsSubstring("named \"" + column.name + "\""));
    }
  }
}

TEST_CASE("faults: an objective may take the name of a column that the study lacks") {
  const std::string name = GENERATE("unit", "status", "variant", "failure");
  const Scratch scratch;
  const Table fronts = run_study(site_study, site_options<FaultySite>(scratch, "", name)).table("fronts");
  CHECK(column_numbers(fronts, name).at(0) == near(3 * (10 - column_numbers(fronts, "co2").at(0))));
}

TEST_CASE("faults: a capability that throws is named, and the study goes on") {
  const auto [method, subject] = GENERATE(table<std::string, std::string>({{"exact_model()", "the baseline"},
                                                                           {"exact_form()", "the baseline"},
                                                                           {"realise()", "the baseline"},
                                                                           {"design()", "base.nsga2.s1."},
                                                                           {"by_season()", "base.nsga2.s1."},
                                                                           {"by_scenario()", "base.nsga2.s1."},
                                                                           {"unseen()", "base"}}));
  const Scratch scratch;
  const Results results = run_study(site_study, site_options<FaultyCapableSite>(scratch, method));
  CHECK_THAT(results.errors().at(0), ContainsSubstring(method + " failed: it broke") && ContainsSubstring(subject));
  CHECK_FALSE(column_numbers(results.table("fronts"), "cost").empty());
}

TEST_CASE("faults: a senseless power balance costs only its figures") {
  const auto [fault, words] = GENERATE(table<std::string, std::string>({{"power_balances()", "it broke"},
                                                                        {"flow", "\"grid\" in step 2 is nan"},
                                                                        {"charge", "\"tank\" in step 3 is 50"},
                                                                        {"time", "its times must increase"}}));
  const Scratch scratch;
  StudyOptions options = site_options<FaultyCapableSite>(scratch, fault);
  options.report = true;
  CHECK_THAT(run_study(site_study, options).errors().at(0),
             ContainsSubstring("power_balances() failed") && ContainsSubstring(words));
  CHECK_THAT(scratch.read("out/report.html"), ContainsSubstring("Method and files"));
}

TEST_CASE("faults: a plot neither replaces a built-in figure nor leaves the folder") {
  const Scratch scratch;
  StudyOptions options = site_options<FaultyCapableSite>(scratch, "");
  options.report = true;
  CHECK(run_study(site_study, options).errors().empty());
  for (const std::string name : {"fronts", "week"}) {
    CHECK_THAT(scratch.read("out/figures/" + name + ".gp"), !ContainsSubstring("own axis"));
    CHECK_THAT(scratch.read("out/figures/" + name + "+plot.gp"), ContainsSubstring("own axis"));
  }
  CHECK_FALSE(std::filesystem::exists(scratch.path("outside.gp")));
  CHECK_THAT(scratch.read("out/figures/sizes.gp"), !ContainsSubstring("Size ("));
}

TEST_CASE("faults: a trace's short column is named") {
  const Scratch scratch;
  CHECK_THROWS_WITH(run_study(site_study, site_options<FaultySite>(scratch, "")).schedule("compromise"),
                    ContainsSubstring("trace(), the column \"short\" has 1 values; it must have 2"));
}

TEST_CASE("faults: a reopened folder tells of its failed runs and of the type that it needs") {
  const Scratch scratch;
  const Results results = run_study(site_study, site_options<FaultySite>(scratch, "infeasible"));
  const Results reopened = open_results(scratch.path("out"));
  CHECK_THAT(reopened.errors().at(0), ContainsSubstring("nsga2, seed 1: no feasible solution"));
  CHECK_THROWS_WITH(results.solution("compromise"), ContainsSubstring("no run found a feasible solution"));
  CHECK_THROWS_WITH(reopened.verify(), ContainsSubstring("the option registry"));
}

TEST_CASE("faults: a null pointer is refused with its type's name") {
  const Scratch scratch;
  StudyOptions options = site_options<FaultyCapableSite>(scratch, "");
  options.registry.add_problem(Option::section("void", "", {}), [](const Config&, Inputs&) { return nullptr; });
  options.registry.add_algorithm(Option::section("void", "", {}),
                                 [](const Config&, const SearchSpace&) { return nullptr; });
  options.registry.add_solver("void", nullptr);
  const auto [assignment, words] =
      GENERATE(table<std::string, std::string>({{"problem=void", "the problem void"},
                                                {"algorithms=[void]", "the algorithm void"},
                                                {"baseline.solver=void", "the solver void"}}));
  options.overrides.push_back(assignment);
  CHECK_THROWS_AS(run_study(site_study, options), std::invalid_argument);
  CHECK_THROWS_WITH(run_study(site_study, options), ContainsSubstring(words));
}

TEST_CASE("faults: a factory's filesystem_error is not taken for a failure to write") {
  const int failing_call = GENERATE(1, 2);  // During validation, and after it.
  const Scratch scratch;
  int calls = 0;
  StudyOptions options{.out = scratch.path("out"), .threads = 1};
  options.registry.add_problem(Option::section("site", "", {}), [&](const Config&, Inputs&) {
    if (++calls == failing_call) static_cast<void>(std::filesystem::file_size(scratch.path("output.csv")));
    return std::make_unique<FaultySite>("", "cost", "co2");
  });
  CHECK_THROWS_AS(run_study(site_study, options), std::filesystem::filesystem_error);
}

}  // namespace
}  // namespace gridfront::testing
