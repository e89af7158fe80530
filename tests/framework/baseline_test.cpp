#include <atomic>
#include <thread>

#include "gridfront/framework/exact/exact_form.hpp"
#include "gridfront/framework/search/threads.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"
#include "support/solvers.hpp"

namespace gridfront::testing {
namespace {

using Status = ExactPoint::Status;

/// Whole numbers x and y up to 4, both to be minimised, with x + y at least `least_sum`.
class Counters final : public SimpleProblem, public Solvable {
 public:
  /// The exact model uses `modelled_sum`, so a different value makes the model wrong on purpose.
  Counters(double least_sum, double modelled_sum)
      : SimpleProblem({{"x", 0, 4, true}, {"y", 0, 4, true}}, {{"x"}, {"y"}}),
        least_sum_(least_sum),
        modelled_sum_(modelled_sum) {}

  [[nodiscard]] ExactModel exact_model() const override {
    ExactModel model;
    const Var x = model.equations.integer("x", 0, 4);
    const Var y = model.equations.integer("y", 0, 4);
    model.equations.require("sum", x + y >= modelled_sum_);
    model.equations.name_upper_limit(y, "y is above its limit", "pieces");
    model.objectives = {{x}, {y}};
    model.realise = [](std::span<const double> values) { return std::vector(values.begin(), values.end()); };
    if (least_sum_ < modelled_sum_) model.do_nothing = {least_sum_ / 2, least_sum_ / 2};
    return model;
  }

 private:
  void score(Candidate& candidate) const override {
    std::ranges::copy(candidate.variables, candidate.objectives.begin());
    candidate.violation = std::max(0.0, least_sum_ - candidate.variables[0] - candidate.variables[1]);
  }

  double least_sum_;
  double modelled_sum_;
};

TEST_CASE("front score: by hand") {
  const std::vector<Cut> cuts = {{{{1}, {0}}, 0}, {{{0}, {1}}, 0}, {{{1}, {1}}, 4}};
  // From the origin (4, 4), the envelope holds a triangle of 8, and its midpoint a square of 4.
  const BoundFront tight(cuts, {4, 4});
  CHECK(tight.score({{2, 2}}) == near(0.5));
  CHECK(tight.score({}) == 0);
  CHECK(tight.score_of_chords({{0, 4}, {4, 0}}) == near(1));
  // An origin at (6, 4) adds 8 to the envelope's area and 4 to the point's.
  const BoundFront wide(cuts, {6, 4});
  CHECK(wide.score({{2, 2}}) == near(0.5));
  CHECK(wide.score({{4, 0}}) == near(0.5));
  CHECK(wide.score({{0, 4}}) == 0);
  // A cube of side 3 less the corner that x + y + z = 3 cuts off holds 27 - 4.5.
  const BoundFront solid({{{{1}, {0}, {0}}, 0}, {{{0}, {1}, {0}}, 0}, {{{0}, {0}, {1}}, 0}, {{{1}, {1}, {1}}, 3}},
                         {3, 3, 3});
  CHECK(solid.score({{1, 1, 1}}) == near(8 / 22.5, 1e-4));
}

TEST_CASE("baseline: the ends are lexicographic and the bound is not the relaxation's") {
  const Baseline baseline = solve_baseline(Counters(5.5, 5.5), glpk(), {.points = 3});
  CHECK(baseline.front() == std::vector<Costs>{{2, 4}, {4, 2}, {3, 3}});
  for (const ExactPoint& point : baseline.points) {
    CHECK(point.status == Status::optimal);
    CHECK(point.bound == near(point.costs[point.optimised], 1e-6));
  }
}

TEST_CASE("baseline: equations that exclude a feasible solution give an error") {
  const Baseline baseline = solve_baseline(Counters(2, 7), glpk(), {});
  CHECK_FALSE(baseline.succeeded());
  CHECK_THAT(baseline.errors.at(0), ContainsSubstring("so the equations or the solver are wrong"));
}

TEST_CASE("baseline: a point without a solution is not called feasible") {
  // Every solution of these equations breaks the problem's own rule.
  const Baseline baseline = solve_baseline(Counters(9, 2), glpk(), {});
  REQUIRE(baseline.points.size() == 2);
  for (const ExactPoint& point : baseline.points) {
    CHECK(point.costs.empty());
    CHECK(point.status == Status::failed);
  }
}

TEST_CASE("baseline: the error for infeasible equations names the limit and the shortfall") {
  CHECK(error_of([] { static_cast<void>(solve_baseline(Counters(10, 10), glpk(), {})); }) ==
        "no solution is feasible; in the nearest, y is above its limit by 2 pieces");
}

TEST_CASE("baseline: parallel solves equal serial ones") {
  const Case study = case_of(small_study());
  std::vector<Baseline> baselines;
  for (const std::size_t threads : {1, 2, 8}) {
    with_threads(threads, [&] {
      baselines.push_back(solve_baseline(*study.problem, glpk(), {.points = 6, .time_limit_s = 3600, .gap = 0.02}));
    });
  }
  const auto same = [](const ExactPoint& a, const ExactPoint& b) {
    return a.variables == b.variables && a.bound == b.bound && a.status == b.status;
  };
  CHECK(baselines[0].points.size() == 6);
  CHECK(baselines[0].succeeded());
  for (const ExactPoint& point : baselines[0].points) CHECK_FALSE(point.variables.empty());
  CHECK(std::ranges::equal(baselines[0].points, baselines[1].points, same));
  CHECK(std::ranges::equal(baselines[0].points, baselines[2].points, same));
}

/// Runs a baseline in which the solver's calls from number `first` on go to `fault`, for `count` calls.
Baseline with_injected_fault(const Problem& problem, int first, int count, double time_limit_s,
                             const FunctionSolver::Function& fault) {
  std::atomic<int> calls = 0;
  const FunctionSolver solver([&](const Program& program, const SolveLimits& limits) {
    const int call = calls++;
    return call >= first && call < first + count ? fault(program, limits) : glpk().solve(program, limits);
  });
  Baseline baseline;
  with_threads(
      1, [&] { baseline = solve_baseline(problem, solver, {.points = 4, .time_limit_s = time_limit_s, .gap = 0.02}); });
  return baseline;
}

TEST_CASE("baseline: a time limit in any phase gives incumbents and bounds that hold") {
  const Case study = case_of(small_study());
  const Baseline unlimited = solve_baseline(*study.problem, glpk(), {.points = 2, .gap = 0.02});
  for (const int stalling_call : {0, 1, 3, 5, 9}) {
    CAPTURE(stalling_call);
    int late_calls = 0;
    const Baseline cut = with_injected_fault(*study.problem, stalling_call, 1000000, 0.3,
                                             [&](const Program&, const SolveLimits& limits) {
                                               ++late_calls;
                                               std::this_thread::sleep_until(limits.deadline);
                                               return SolveResult{.status = SolveResult::Status::stopped};
                                             });
    CHECK(late_calls <= 1);
    CHECK(cut.ran_out_of_time);
    REQUIRE(cut.succeeded());
    for (std::size_t i = 0; i < 2; ++i) {
      CHECK(exact_form_of(*study.problem)->audit(cut.points[i].variables).breaches.empty());
      CHECK(cut.points[i].bound <= unlimited.points[i].costs[i]);
      CHECK(cut.points[i].bound > -infinity);
    }
    CHECK(cut.points[0].status != Status::optimal);
    if (stalling_call == 0) CHECK(cut.points[0].status == Status::time_limit);
  }
}

TEST_CASE("baseline: a solver's error fails one solve and the others go on") {
  const Case study = case_of(small_study());
  const std::vector<std::pair<FunctionSolver::Function, std::string>> faults = {
      {[](const Program&, const SolveLimits&) -> SolveResult { throw std::runtime_error("out of order"); },
       "out of order"},
      {[](const Program&, const SolveLimits&) { return SolveResult{.error = "out of order"}; }, "out of order"},
      {[](const Program&, const SolveLimits&) {
         return SolveResult{.status = SolveResult::Status::solved, .values = {1}};
       },
       "did not give a number for each column"},
      {[](const Program&, const SolveLimits&) { return SolveResult{.status = SolveResult::Status::infeasible}; },
       "finds no solution to the equations, but the problem has one"}};
  for (const auto& [fault, message] : faults) {
    const Baseline baseline = with_injected_fault(*study.problem, 0, 1, 3600, fault);
    REQUIRE(baseline.errors.size() == 1);
    CHECK_THAT(baseline.errors[0], ContainsSubstring(message));

    CHECK(baseline.points.at(1).gap_of_range <= 0.02);
    CHECK(baseline.points.size() > 2);
  }
}

}  // namespace
}  // namespace gridfront::testing
