#include <numbers>

#include "gridfront/framework/pareto/indicators.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

void expect(const std::string& problem, const std::vector<double>& variables, const std::vector<double>& objectives) {
  INFO(problem);
  CHECK_THAT(problem_of(problem)->audit(variables).objectives,
             Catch::Matchers::Approx(objectives).epsilon(0).margin(1e-12));
}

TEST_CASE("benchmarks: values by hand") {
  // A tail with mean 1/3 gives g = 4.
  expect("{type: zdt1, variables: 4}", {0.25, 0, 1, 0}, {0.25, 3});
  expect("{type: zdt2, variables: 4}", {1, 0, 1, 0}, {1, 3.75});
  expect("{type: zdt3, variables: 4}", {0.25, 0, 1, 0}, {0.25, 2.75});
  expect("{type: zdt4, variables: 4}", {1, 1, -1, 1}, {1, 2});
  expect("{type: zdt6, variables: 2}", {0.25, 1.0 / 81}, {1 - std::exp(-1), 4 - std::pow(1 - std::exp(-1), 2) / 4});
  expect("{type: dtlz1, distance_variables: 1}", {0.5, 0.25, 0.6}, {0.125, 0.375, 0.5});
  expect("{type: dtlz2, distance_variables: 1}", {1.0 / 3, 0, 1}, {1.25 * std::sqrt(3) / 2, 0, 0.625});
  expect("{type: sphere, variables: 2, shift: 0}", {1, 2}, {5});
  expect("{type: rastrigin, variables: 2, shift: 0}", {1, 0.5}, {21.25});
  expect("{type: rosenbrock, variables: 2, shift: 0}", {1, 0}, {901});
}

TEST_CASE("benchmarks: a shifted optimum lies where the golden ratio puts it") {
  const double phi = std::numbers::phi;
  expect("{type: rastrigin, variables: 2}", {4.096 * (2 * phi - 3), 4.096 * (4 * phi - 7)}, {0});
}

TEST_CASE("benchmarks: TNK has both constraints") {
  const auto tnk = problem_of("tnk");
  CHECK(tnk->audit(std::vector{0.9, 0.9}).breaches.empty());
  CHECK(tnk->audit(std::vector{0.5, 0.5}).breaches == std::vector<std::string>{"the constraints are violated by 0.6"});
  CHECK(tnk->audit(std::vector{1.5, 1.5}).breaches == std::vector<std::string>{"the constraints are violated by 1.5"});
}

TEST_CASE("benchmarks: the true fronts have their known volumes and ends") {
  CHECK(hypervolume(problem_of("zdt1")->true_front(), {1, 1}) == near(2.0 / 3, 3e-4));
  CHECK(hypervolume(problem_of("zdt2")->true_front(), {1, 1}) == near(1.0 / 3, 3e-4));
  CHECK(problem_of("zdt3")->true_front().back()[0] == near(0.8518328654, 5e-4));
  CHECK(problem_of("zdt6")->true_front().front()[0] == near(0.2807753191, 1e-9));
  CHECK(hypervolume(problem_of("dtlz1")->true_front(), {0.5, 0.5, 0.5}) == near(0.125 * 5 / 6, 0.002));
  CHECK(hypervolume(problem_of("dtlz2")->true_front(), {1, 1, 1}) == near(1 - std::numbers::pi / 6, 0.02));
}

}  // namespace
}  // namespace gridfront::testing
