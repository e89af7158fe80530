#include <atomic>
#include <chrono>
#include <limits>
#include <thread>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/search/blocks.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/simd/target.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

/// Always proposes the same variables, and keeps the last evaluated batch.
class ConstantAlgorithm final : public Algorithm {
 public:
  explicit ConstantAlgorithm(std::vector<double> variables) : variables_(std::move(variables)) {}

  [[nodiscard]] std::size_t batch_size() const override { return 10; }
  void ask(const AskContext& /*context*/, RandomStream& /*random*/, std::span<double> variables) override {
    std::ranges::copy(variables_, variables.begin());
  }
  void tell(const Population& batch, RandomStream& /*random*/) override { told = batch; }
  [[nodiscard]] AlgorithmState save() const override { return {}; }
  void restore(const AlgorithmState& /*state*/) override {}

  Population told;

 private:
  std::vector<double> variables_;
};

class Peak final : public SimpleProblem {
 public:
  Peak() : SimpleProblem({{"x", 0, 4}}, {{"height", "m", Sense::maximise}}) {}

 private:
  void score(Candidate& candidate) const override {
    candidate.objectives[0] = 5 - std::abs(candidate.variables[0] - 3);
  }
};

TEST_CASE("driver: variables reach the problem within bounds and whole where they must be") {
  const FunctionProblem problem({{"a", 0, 1}, {"b", -2, 2}, {"c", 0.5, 9.5, true}, {"d", 0, 9, true}, {"e", 3, 4}}, 1,
                                [](Candidate& candidate) { candidate.objectives[0] = 0; });
  ConstantAlgorithm algorithm({7, -1e300, 9.5, 2.6, std::numeric_limits<double>::quiet_NaN()});
  const SearchState state = run_search(problem, algorithm, {.evaluations = 25});
  CHECK(state.front().at(0)->variables == std::vector<double>{1, -2, 9, 3, 3});
  CHECK(state.generations == 3);
  CHECK(algorithm.told.size() == 5);
}

TEST_CASE("driver: a maximised objective becomes a cost") {
  const SearchState state = search(Peak(), "nsga2", {.evaluations = 2000});
  CHECK(state.front().at(0)->costs[0] == near(-5, 1e-3));
}

TEST_CASE("driver: an objective left unwritten is a failed evaluation") {
  const FunctionProblem problem({{"x"}}, 2, [](Candidate& candidate) { candidate.objectives[0] = 1; });
  const SearchState state = search(problem, "random", {.evaluations = 30});
  CHECK(state.non_finite == 30);
  CHECK(state.front().empty());
}

TEST_CASE("driver: an infeasible candidate with a NaN objective keeps its violation, and is no failure") {
  const FunctionProblem problem({{"x"}}, 2, [](Candidate& candidate) {
    candidate.objectives[0] = 7;
    candidate.objectives[1] = std::numeric_limits<double>::quiet_NaN();
    candidate.violation = candidate.variables[0];
  });
  ConstantAlgorithm infeasible({0.25});
  CHECK(run_search(problem, infeasible, {.evaluations = 10}).non_finite == 0);
  const Solution& told = *infeasible.told.at(0);
  CHECK(told.violation == 0.25);
  CHECK(told.costs[0] == 7);
  CHECK(told.costs[1] > 1e30);
  CHECK(told.costs[1] < infinity);  // A checkpoint with an infinity here would be refused.

  ConstantAlgorithm feasible({0});
  CHECK(run_search(problem, feasible, {.evaluations = 10}).non_finite == 10);
  CHECK(feasible.told.at(0)->violation == infinity);
}

TEST_CASE("driver: history runs from the first generation to the last evaluation") {
  const SearchState state = search(*problem_of("zdt1"), "nsga2", {.evaluations = 1050, .history_points = 2});
  REQUIRE(state.history.size() == 3);
  CHECK(state.history[0].evaluations == 100);
  CHECK(state.history[1].evaluations == 600);
  CHECK(state.history[2].evaluations == 1050);
  CHECK_FALSE(state.front().empty());
  CHECK(state.history[2].front == costs_of(state.front()));
}

TEST_CASE("driver: an exception in a worker reaches the caller") {
  const FunctionProblem problem({{"x"}}, 1, [](Candidate& /*candidate*/) { throw std::domain_error("broken"); });
  with_threads(4, [&] { CHECK_THROWS_AS(search(problem, "ga", {}), std::domain_error); });
}

TEST_CASE("problem: impossible bounds are refused") {
  const auto make = [](const Variable& variable) { return FunctionProblem({variable}, 1, {}).variables().size(); };
  for (const Variable& variable : {Variable{"x", 1, 0}, {"x", 0.2, 0.8, true}, {"x", 0, infinity}}) {
    CHECK_THROWS_AS(make(variable), std::invalid_argument);
    CHECK_THROWS_WITH(make(variable), ContainsSubstring("the variable x has the bounds"));
  }
}

void check_blocks_cover(BlockRunner& blocks, std::size_t slots) {
  // A block starts on a whole vector of doubles, and on no fewer than four.
  const std::size_t group_size = active_simd_target().name == "avx512" ? 8 : 4;
  std::vector<std::atomic<int>> visits(slots);
  std::atomic<bool> sizes_fit = true;
  blocks.run(slots, [&](std::size_t first, std::size_t end) {
    if (current_thread_index() == 0) std::this_thread::sleep_for(std::chrono::microseconds(200));
    if (end <= first || end - first > 64 || first % group_size != 0) sizes_fit = false;
    for (std::size_t slot = first; slot < end; ++slot) ++visits.at(slot);
  });
  REQUIRE(sizes_fit);
  REQUIRE(std::ranges::all_of(visits, [](const auto& count) { return count == 1; }));
}

TEST_CASE("blocks: they cover every slot once however uneven the threads are") {
  at_each_simd_width([] {
    for (const std::size_t threads : {1, 2, 3, 8}) {
      with_threads(threads, [&] {
        BlockRunner blocks(threads);
        for (std::size_t slots = 1; slots < 600; slots += 7) check_blocks_cover(blocks, slots);
      });
    }
  });
}

TEST_CASE("threads: asking for eight gives eight at once on any machine") {
  std::atomic<int> arrived = 0;
  std::atomic<int> met = 0;
  const auto give_up = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  with_threads(8, [&] {
    parallel_for(8, [&](std::size_t /*task*/) {
      ++arrived;
      while (arrived < 8 && std::chrono::steady_clock::now() < give_up) std::this_thread::yield();
      if (arrived == 8) ++met;
    });
  });
  CHECK(met == 8);
}

}  // namespace
}  // namespace gridfront::testing
