#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("simulate: a stored solution runs on another configuration if its variables fit") {
  const Scratch scratch;
  const std::string out = scratch.path("out");
  const std::string config = scratch.write(
      "study.yaml", "{problem: {type: zdt1, variables: 3}, algorithms: [pso], seeds: 1, budget: {evaluations: 300}}");
  REQUIRE(command({"run", config, "--out", out, "--no-report"}).status == 0);
  const auto simulate = [&](const std::string& setting) {
    return command({"simulate", config, "--from", out, "--solution", "base.pso.s1.2", "--set", setting});
  };
  const CsvTable fronts = CsvTable::read(out + "/fronts.csv");
  const double f1 = numbers_in(fronts, "f1").at(1);
  const double f2 = numbers_in(fronts, "f2").at(1);
  REQUIRE(f1 > 0);  // At 0, ZDT1 and ZDT2 would agree.
  const auto same = nlohmann::json::parse(simulate("seeds=2").out);
  CHECK(same["f2"].get<double>() == f2);
  CHECK_FALSE(same.contains("repair"));

  // ZDT1 and ZDT2 share f1 and g, and ZDT2 has f2 = g - f1^2 / g.
  const CsvTable variables = CsvTable::read(out + "/variables/base.pso.s1.csv");
  const double g = 1 + 9 * (variables.number(variables.rows().at(1), 2) + variables.number(variables.rows()[1], 3)) / 2;
  CHECK(nlohmann::json::parse(simulate("problem.type=zdt2").out)["f2"].get<double>() == near(g - f1 * f1 / g));

  CHECK_THAT(simulate("problem.variables=4").err, ContainsSubstring("the solution has no variable"));
  CHECK_THAT(simulate("problem.variables=2").err, ContainsSubstring("the configuration has no variable"));
  CHECK_THAT(command({"simulate", config, "--from", out}).err, ContainsSubstring("--from and --solution"));
}

}  // namespace
}  // namespace gridfront::testing
