#include "gridfront/experiments/study/source.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

using Texts = std::vector<std::string>;

Texts case_names(const std::string& keys) {
  const Scratch scratch;
  const StudySource source(scratch.write("a.yaml", "problem: zdt1\n" + keys), {}, registry());
  Texts names(source.sweep().size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = source.sweep().label(i).name;
  return names;
}

TEST_CASE("sweep: named cases are crossed with every combination") {
  CHECK(case_names("") == Texts{"base"});
  CHECK(case_names("cases: {a: {}, b: }\nsweep: {problem.variables: [3, 4], budget: {evaluations: [9]}}") ==
        Texts{"a+variables=3+evaluations=9", "a+variables=4+evaluations=9", "b+variables=3+evaluations=9",
              "b+variables=4+evaluations=9"});
  CHECK(case_names("sweep: {algorithms.ga.population: [8], algorithms.pso.population: [9]}") ==
        Texts{"ga.population=8+pso.population=9"});
  CHECK(case_names("sweep: {problem: [zdt2, {type: zdt3, variables: 4}], seeds: [[1, 2]]}") ==
        Texts{"problem=zdt2+seeds=[1, 2]", "problem={type: zdt3, variables: 4}+seeds=[1, 2]"});
}

TEST_CASE("sweep: a range includes its end despite rounding") {
  CHECK(case_names("sweep: {x: {from: 0.1, to: 0.3, step: 0.1}}") == Texts{"x=0.1", "x=0.2", "x=0.3"});
  CHECK(case_names("sweep: {x: {from: -0.3, to: 0.35, step: 0.3}}") == Texts{"x=-0.3", "x=0", "x=0.3"});
  CHECK(case_names("sweep: {x: {from: 1, to: 1000, factor: 10}}") == Texts{"x=1", "x=10", "x=100", "x=1000"});
  CHECK(case_names("sweep: {x: {from: 1, to: 2, count: 3}}") == Texts{"x=1", "x=1.5", "x=2"});
}

TEST_CASE("sweep: mistakes name their line and their case") {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"sweep: {seeds: 3}", "a.yaml:2: sweep.seeds is 3; it must be a list"},
      {"sweep: {seeds: []}", "it must be a list"},
      {"sweep: {seeds: [2, 2]}", "has the value \"2\" twice"},
      {"sweep: [seeds]", "a.yaml:2: sweep is a list"},
      {"sweep: {seeds: {from: 1, to: 3}}", "exactly one of step, factor and count"},
      {"sweep: {seeds: {from: 1, to: 3, stp: 1}}", "did you mean step?"},
      {"sweep: {seeds: {from: 3, to: 1, step: 1}}", "above from"},
      {"sweep: {seeds: {from: 0, to: 9, factor: 2}}", "it must be above 0 to grow by a factor"},
      {"sweep:\n  problem.variables:\n    - 5\n    - 0", "a.yaml:5: problem.variables is 0"},
      {"sweep: {problem.variable: [5]}", "(did you mean variables?) (in the case \"variable=5\")"},
      {"sweep: {algorithms.gaa.population: [5]}", "has no item \"gaa\""},
      {"sweep: {name: [a]}", "cannot differ"},
      {"sweep: {problem.variables: [5], problem: [zdt2]}", "would undo"},
      {"cases: {a: 5}", "cases.a is 5; it must be a map"},
      {"cases: {a: {seeds: 2}}\nsweep: {seeds: [1]}", "no effect"},
      {"sweep: {seeds: {from: 1, to: 1e15, step: 1}}", "at most 10000 values"},
      {"sweep: {a: &r {from: 1, to: 9000, step: 1}, b: *r, c: *r, d: *r, e: *r, f: *r}", "may have at most 10000"},
      {"seeds: 1000\nsweep: {budget.evaluations: {from: 1, to: 5000, step: 1}}", "about 20000000 runs"}};
  for (const auto& [keys, message] : mistakes) {
    CAPTURE(keys);
    const Scratch scratch;
    const Output output =
        command({"run", scratch.write("a.yaml", "problem: zdt1\n" + keys), "--out", scratch.path("out")});
    CHECK(output.status == 2);
    CHECK_THAT(output.err, ContainsSubstring(message));
    CHECK_FALSE(std::filesystem::exists(scratch.path("out")));
  }
}

TEST_CASE("sweep: a case has the rows of the same study run alone") {
  const Scratch scratch;
  const std::string config = scratch.write("a.yaml", small_study() +
                                                         "cases: {free: {problem.cycle: free}}\n"
                                                         "sweep: {problem.storage.cell.capacity_kwh: [300, 500], "
                                                         "algorithms.ga.population: [10], problem.price.mean: [-0.5]}");
  CHECK_THAT(command({"check", config}).out, ContainsSubstring("20 runs in 2 cases"));
  CHECK_THAT(command({"check", config, "--set", "algorithms.ga.population=8"}).err, ContainsSubstring("is swept"));
  REQUIRE(command({"run", config, "--out", scratch.path("all"), "--no-report"}).status == 0);
  REQUIRE(command({"run", scratch.write("b.yaml", small_study()), "--out", scratch.path("one"), "--no-report", "--set",
                   "problem.cycle=free", "--set", "problem.storage.cell.capacity_kwh=500", "--set",
                   "algorithms.ga.population=10", "--set", "problem.price.mean=-0.5"})
              .status == 0);

  const std::vector<double> all = numbers_in(CsvTable::read(scratch.path("all/fronts.csv")), "profit");
  const std::vector<double> one = numbers_in(CsvTable::read(scratch.path("one/fronts.csv")), "profit");
  REQUIRE(one.size() >= 10);
  REQUIRE(all.size() > one.size());
  CHECK(std::vector(all.end() - std::ssize(one), all.end()) == one);
  const CsvTable runs = CsvTable::read(scratch.path("all/runs.csv"));
  CHECK(numbers_in(runs, "problem.storage.cell.capacity_kwh").back() == 500);
  CHECK(numbers_in(runs, "problem.price.mean").back() == -0.5);
  CHECK(command({"verify", scratch.path("all")}).status == 0);
  const std::string schedule = command({"schedule", scratch.path("one"), "base.ga.s2.1"}).out;
  CHECK(CsvTable(schedule, "schedule").rows().size() == 48);
  CHECK(command({"schedule", scratch.path("all"), "free+capacity_kwh=500+population=10+mean=-0.5.ga.s2.1"}).out ==
        schedule);
}

TEST_CASE("sweep: cases of one problem share their scale and their baseline") {
  const Scratch scratch;
  const std::string config =
      scratch.write("a.yaml", small_study() + "baseline: {points: 2, gap: 0.1}\nsweep: {budget.evaluations: [100]}");
  const Texts run = {"run", config, "--out", scratch.path("out"), "--no-report", "--set", "problem.hours=8"};
  REQUIRE(command(run).status == 0);
  Texts longer = run;
  longer.insert(longer.end(), {"--set", "sweep.budget.evaluations=[400, 100]"});
  REQUIRE(command(longer).status == 0);

  const std::vector<double> scale = numbers_in(CsvTable::read(scratch.path("out/cases.csv")), "scale_best_profit");
  CHECK(scale.at(0) == scale.at(1));
  const std::string json = scratch.read("out/baseline.json");
  const auto seconds_at = [&](std::size_t start) { return json.substr(start, json.find(',', start) - start); };
  CHECK(json.find("\"seconds") != json.rfind("\"seconds"));
  CHECK(seconds_at(json.find("\"seconds")) == seconds_at(json.rfind("\"seconds")));
  CHECK(command({"verify", scratch.path("out")}).status == 0);
}

TEST_CASE("sweep: algorithms that tie are all listed as best") {
  const Scratch scratch;
  const std::string config = scratch.write(
      "a.yaml",
      "{problem: {type: dispatch, load: 5, price: 1, hours: 2}, algorithms: [ga, pso], budget: {evaluations: 9}}");
  REQUIRE(command({"run", config, "--out", scratch.path("out"), "--no-report"}).status == 0);
  CHECK(texts_in(CsvTable::read(scratch.path("out/cases.csv")), "best_algorithm") == Texts{"ga;pso"});
}

TEST_CASE("sweep: a change that would invalidate a stored run is refused by name") {
  const Scratch scratch;
  scratch.write("load.csv", "kW\n5\n7\n");
  const std::string config = scratch.write("a.yaml",
                                           "{problem: {type: dispatch, load: {file: load.csv}, price: 1}, algorithms: "
                                           "[ga, pso], seeds: 2, budget: {evaluations: 9}}");
  const auto run = [&](const std::string& setting) {
    return command({"run", config, "--out", scratch.path("out"), "--no-report", "--set", setting});
  };
  REQUIRE(run("name=first").status == 0);
  const std::string before = scratch.read("out/manifest.json") + scratch.read("out/fronts.csv");
  const auto expect_refusal = [&](const std::string& setting, const std::string& reason) {
    const Output output = run(setting);
    CHECK(output.status == 2);
    CHECK_THAT(output.err, ContainsSubstring(reason));
    CHECK(scratch.read("out/manifest.json") + scratch.read("out/fronts.csv") == before);
  };
  expect_refusal("problem.price=2", "problem.price was 1 and is now 2");
  expect_refusal("problem.grid.import_limit_kw=50", "problem.grid.import_limit_kw is new");
  expect_refusal("budget.evaluations=10", "budget.evaluations was 9");
  expect_refusal("algorithms.pso.population=10", "population was 100");
  expect_refusal("algorithms=[pso]", "the algorithm \"ga\" is gone");
  expect_refusal("seeds=[2, 3]", "the seed 1 is gone");
  expect_refusal("cases={other: {}}", "the case \"base\" is gone");
  scratch.write("load.csv", "kW\n5\n8\n");
  expect_refusal("name=first", "the data of problem.load has changed");
  scratch.write("load.csv", "kW\n5\n7\n");
  for (const char* harmless : {"name=second", "algorithms=[pso, ga]", "compromise.weights.profit=3"})
    CHECK(run(harmless).status == 0);
}

}  // namespace
}  // namespace gridfront::testing
