#include <set>

#include <nlohmann/json.hpp>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/framework/pareto/indicators.hpp"
#include "gridfront/framework/simd/target.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

namespace fs = std::filesystem;

/// The small study, run into a folder called out.
class Results {
 public:
  explicit Results(const std::vector<std::string>& flags = {}) { REQUIRE(run(flags).status == 0); }

  Output run(std::vector<std::string> flags) const {
    flags.insert(flags.begin(),
                 {"run", scratch_.write("a.yaml", small_study()), "--out", scratch_.path("out"), "--no-report"});
    return command(flags);
  }
  [[nodiscard]] Output verify() const { return command({"verify", scratch_.path("out")}); }
  [[nodiscard]] std::string read(const std::string& name) const { return scratch_.read("out/" + name); }
  [[nodiscard]] CsvTable table(const std::string& name) const { return {read(name), name}; }
  void write(const std::string& name, const std::string& content) const { scratch_.write("out/" + name, content); }
  void replace(const std::string& name, const std::string& from, const std::string& to) const {
    std::string content = read(name);
    write(name, content.replace(content.find(from), from.size(), to));
  }

 private:
  Scratch scratch_;
};

TEST_CASE("results: fronts.csv has the same bytes at any thread count and SIMD width") {
  for (const std::string encoding : {"problem.encoding=policy", "problem.encoding=hourly"}) {
    const std::string expected = Results({"--set", encoding, "--threads", "1"}).read("fronts.csv");
    CHECK(CsvTable(expected, "fronts.csv").rows().size() >= 40);
    for (const std::string threads : {"2", "8"})
      CHECK(Results({"--set", encoding, "--threads", threads}).read("fronts.csv") == expected);
    for (const std::string& simd : simd_targets()) {
      const Results results({"--set", encoding, "--simd", simd});
      CHECK(nlohmann::json::parse(results.read("manifest.json"))["machine"]["simd"] == simd);
      CHECK(results.read("fronts.csv") == expected);
    }
  }
  use_simd_target(simd_targets().front());
}

TEST_CASE("results: a run has the same rows whichever other seeds and algorithms run") {
  const std::string alone =
      Results({"--set", "seeds=[2]", "--set", "algorithms=[ga]", "--threads", "8"}).read("fronts.csv");
  CHECK(alone.size() > 500);
  CHECK_THAT(Results().read("fronts.csv"), ContainsSubstring(alone.substr(alone.find('\n'))));
}

TEST_CASE("results: the tables have their columns and agree with each other and the manifest") {
  const Results results;
  const CsvTable fronts = results.table("fronts.csv");
  const CsvTable runs = results.table("runs.csv");
  CHECK(fronts.header() ==
        std::vector<std::string>{"solution", "case", "algorithm", "seed", "profit", "self_sufficiency", "compromise"});
  CHECK(numbers_in(runs, "evaluations") == std::vector<double>(10, 730));
  CHECK(std::ranges::count(numbers_in(fronts, "compromise"), 1) == 10);
  CHECK(runs.rows()[0].cells[runs.column("front_score")].empty());

  const auto manifest = nlohmann::json::parse(results.read("manifest.json"));
  CHECK(manifest["format_version"] == 1);
  CHECK(manifest["configuration"]["algorithms"][0]["population"] == 100);
  const CsvTable cases = results.table("cases.csv");
  std::set<std::string> ids;
  std::vector<Costs> last_front;
  for (const CsvRow& row : fronts.rows()) {
    ids.insert(row.cells[0]);
    if (!row.cells[0].starts_with("base.random.s2.")) continue;
    Costs& scaled = last_front.emplace_back();
    for (const std::string name : {"profit", "self_sufficiency"}) {
      const double best = numbers_in(cases, "scale_best_" + name).at(0);
      const double worst = numbers_in(cases, "scale_worst_" + name).at(0);
      scaled.push_back((best - fronts.number(row, fronts.column(name))) / (best - worst));
    }
  }
  CHECK(ids.size() == fronts.rows().size());
  const double volume = hypervolume(last_front, Costs(2, numbers_in(cases, "reference_point").at(0)));
  REQUIRE(volume > 0);
  CHECK(numbers_in(runs, "hypervolume").back() == near(volume));
  CHECK(numbers_in(results.table("history.csv"), "hypervolume").back() == near(volume));
}

TEST_CASE("results: indicators do not depend on units even where objectives do not conflict") {
  const auto volumes = [](double unit) {
    const FunctionProblem problem({}, 2, {});
    const auto front_of = [&](std::size_t run) {
      return std::vector<Costs>{Costs(2, unit * static_cast<double>(100 + run))};
    };
    CombinedFront pool;
    for (std::size_t run = 0; run < 3; ++run) pool.add(front_of(run), run);
    const ReferenceFront reference = make_reference_front({}, pool);
    std::vector<double> found(3);
    for (std::size_t run = 0; run < 3; ++run)
      found[run] = QualityEvaluator{problem.objectives(), reference}.measure(front_of(run)).hypervolume;
    return found;
  };
  for (const double unit : {1.0, 1000.0})
    CHECK_THAT(volumes(unit), Catch::Matchers::Approx(std::vector{1.21, 0.36, 0.01}));
}

TEST_CASE("results: weights move the compromise") {
  const Results results({"--set", "compromise.weights={profit: 0}", "--set", "seeds=1", "--set", "algorithms=[nsga2]"});
  const std::vector<double> is_compromise = numbers_in(results.table("fronts.csv"), "compromise");
  CHECK(is_compromise.size() >= 5);
  CHECK(std::ranges::count(is_compromise, 1) == 1);
  CHECK(is_compromise.back() == 1);
}

TEST_CASE("results: a moved folder works without its input files") {
  const Scratch scratch;
  scratch.write("load.csv", "time,kW\n2024-06-01 10:00,5\n2024-06-01 10:30,7\n");
  const std::string config = scratch.write("a.yaml",
                                           "{problem: {type: dispatch, load: {file: load.csv}, price: 1, grid: "
                                           "{import_price: 2}}, seeds: 1, budget: {evaluations: 9}}");
  REQUIRE(command({"run", config, "--out", scratch.path("out")}).status == 0);
  fs::remove(config);
  fs::remove(scratch.path("load.csv"));
  fs::rename(scratch.path("out"), scratch.path("moved"));

  CHECK(command({"verify", scratch.path("moved")}).status == 0);
  CHECK_THAT(command({"schedule", scratch.path("moved"), "base.ga.s1.1"}).out,
             ContainsSubstring("\n2,2024-06-01 10:30,1,2,0.8,7,"));
}

TEST_CASE("verify: finds what was altered or lost") {
  const Results results;
  CHECK(results.verify().status == 0);
  const std::string fronts = results.read("fronts.csv");
  const CsvRow first = results.table("fronts.csv").rows().front();
  const auto expect = [&](int status, const std::string& message) {
    const Output output = results.verify();
    CHECK(output.status == status);
    CHECK_THAT(output.err, ContainsSubstring(message));
    results.write("fronts.csv", fronts);
  };

  results.replace("fronts.csv", first.cells[4], fmt::format("{}", std::stod(first.cells[4]) + 1e-3));
  expect(1, "fronts.csv:2: base.momvo.s1.1: profit is stored as");
  results.write("fronts.csv", fronts.substr(0, fronts.rfind("base.random.s2")));
  expect(1, "is listed 0 times");
  results.write("fronts.csv", fronts.substr(0, fronts.size() - 9));
  expect(2, "cells, but the header has");

  const std::string variables = variables_file("base.pso.s1");
  results.replace(variables, ".1," + results.table(variables).rows().front().cells[1], ".1,7");
  expect(1, "premium is 7; it must be a number between 0 and 1");

  const std::string hash = nlohmann::json::parse(results.read("manifest.json"))["cases"][0]["series"]["problem.load"];
  results.replace(frozen_file(hash), "\n", "\n1");
  expect(2, "this copy of problem.load has changed");
  const std::string config = nlohmann::json::parse(results.read("manifest.json"))["cases"][0]["configuration"];
  results.replace(config_file(config), "\"capacity_kwh\": 400", "\"capacity_kwh\": 300");
  expect(2, "this copy of the configuration has changed");
  results.replace("manifest.json", "\"format_version\": 1", "\"format_version\": 2");
  expect(2, "use the gridfront that wrote it");
}

TEST_CASE("results: another study's are never replaced unasked") {
  const Results results;
  const std::string before = results.read("fronts.csv");
  CHECK(results.run({}).status == 0);
  const Output refused = results.run({"--set", "problem.data_seed=2"});
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, ContainsSubstring("--overwrite"));
  CHECK(results.read("fronts.csv") == before);

  REQUIRE_FALSE(results.read(variables_file("base.ga.s2")).empty());
  results.write("variables/notes.csv", "mine");
  CHECK(results.run({"--set", "seeds=1", "--overwrite"}).status == 0);
  CHECK(results.read("variables/notes.csv") == "mine");
  CHECK_THROWS_WITH(results.read(variables_file("base.ga.s2")), ContainsSubstring("cannot be opened"));
}

TEST_CASE("results: names stay text in cells and paths") {
  const std::string name = R"(=cmd|"/../x", `y`)";
  const std::string unit =
      "problem.storage.@a,b={type: battery, capacity_kwh: 9, power_kw: 3, charge_efficiency: 1, "
      "discharge_efficiency: 1, soc_min: 0, soc_initial: 0}";
  const Results results({"--set", "algorithms=[{type: ga, name: '" + name + "'}]", "--set", "seeds=1", "--set", unit});
  const CsvRow row = results.table("fronts.csv").rows().front();
  CHECK(row.cells[2] == "'" + name);
  CHECK(row.cells[0].find_first_of("=/\"` ") == std::string::npos);
  CHECK(std::ranges::count(results.table(variables_file(run_id("base", name, 1))).header(), "'@a,b.margin") == 1);
  CHECK(results.verify().status == 0);
  CHECK(default_folder("my café") == "results/my café");
  CHECK(default_folder("../up").find("..") == std::string::npos);
  CHECK(slug("a b") != slug("a/b"));
  CHECK(slug("..").find('.') == std::string::npos);
}

TEST_CASE("results: numbers round-trip and quantiles match NumPy's") {
  const std::vector<double> numbers = {0.1, 1.0 / 3, -1e-300, 123456789.123456789, 1e22, 5e-324};
  CHECK(numbers_in(CsvTable(to_csv({{"x", numbers}}), ""), "x") == numbers);
  CHECK(median({4, 1, 3, 10}) == 3.5);
  CHECK(sample_quantile({4, 1, 3, 10}, 0.75) == 5.5);
}

TEST_CASE("results: the compromise's trace gives its cost from the prices in it") {
  const Scratch scratch;
  const std::string config = scratch.write("a.yaml", R"(
problem:
  {type: dispatch, objectives: [cost], hours: 6, load: 2, price: 9, upkeep_factor: 0,
   grid: {import_price: {values: [1, 1, 4, 4, 2, 2]}, export_price: 0.5},
   renewables: {sun: {type: profile, power: {values: [0, 9, 0, 0, 0, 0]}}},
   storage: {cell: {type: battery, capacity_kwh: 2, power_kw: 1, charge_efficiency: 1, discharge_efficiency: 1, soc_min: 0,
                    soc_initial: 0}}}
algorithms: [pso]
budget: {evaluations: 300}
)");
  REQUIRE(command({"run", config, "--out", scratch.path("out"), "--no-report"}).status == 0);
  const CsvTable trace(command({"schedule", scratch.path("out"), "compromise"}).out, "trace");
  double bill = 0;
  for (std::size_t step = 0; step < 6; ++step) {
    const auto at = [&](const char* column) { return numbers_in(trace, column).at(step); };
    bill += at("import_price") * at("import_kw") - at("export_price") * at("export_kw");
  }
  CHECK(numbers_in(CsvTable::read(scratch.path("out/cases.csv")), "cost").at(0) == near(bill));
}

}  // namespace
}  // namespace gridfront::testing
