// The search algorithms against fronts that other solvers found; see support/reference.hpp.

#include <atomic>
#include <iostream>

#include <nlohmann/json.hpp>

#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/framework/search/threads.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"
#include "support/reference.hpp"

namespace gridfront::testing {
namespace {

/// Each algorithm's median front score over three seeds, which is also printed under `name`. On the way it checks the
/// objectives of the idle plant, and has the independent checker audit each algorithm's first front.
std::vector<double> front_scores(const std::string& name, const Reference& reference, const std::string& algorithms,
                                 std::size_t evaluations = 20000) {
  const auto simulated = nlohmann::json::parse(command({"simulate", reference.config}).out);
  CHECK(simulated["profit"].get<double>() == near(-reference.idle[0], 1e-8));
  CHECK(simulated["self_sufficiency"].get<double>() == near(-reference.idle[1], 1e-8));

  const Case study =
      StudySource(reference.config,
                  {"seeds=3", fmt::format("budget.evaluations={}", evaluations), "algorithms=" + algorithms},
                  registry())
          .build(0);
  std::map<std::string, std::vector<double>> scores;
  std::atomic<std::size_t> audited = 0;
  std::atomic<std::size_t> confirmed = 0;
  const auto audit_all = [&](const Population& front) {
    for (const SolutionPtr& member : front) {
      const Audit audit = study.problem->audit(member->variables);
      ++audited;
      if (audit.breaches.empty() && std::abs(audit.objectives[0] / member->costs[0] + 1) <= 1e-9 &&
          std::abs(audit.objectives[1] + member->costs[1]) <= 1e-9)
        ++confirmed;
    }
  };
  const std::size_t seeds = study.seeds.size();
  std::vector<std::vector<Costs>> fronts(study.algorithms.size() * seeds);
  parallel_for(fronts.size(), [&](std::size_t run) {
    const RunOutcome outcome =
        run_one(study, registry(), run / seeds, study.seeds[run % seeds], {.concurrent_runs = fronts.size()}).value();
    fronts[run] = outcome.result.front;
    if (run % seeds == 0) audit_all(outcome.solutions);
  });
  CHECK(audited >= 20 * study.algorithms.size());
  CHECK(confirmed == audited);
  for (std::size_t run = 0; run < fronts.size(); ++run) {
    CHECK(-fronts[run].at(0)[0] <= reference.max_profit + Reference::rounding);
    scores[study.algorithms[run / seeds].name].push_back(reference.score(fronts[run]));
  }
  std::vector<double> medians;
  for (const auto& [algorithm, sample] : scores) {
    medians.push_back(median(sample));
    std::cout << fmt::format("{} {}: median front score {:.4f}\n", name, algorithm, medians.back());
  }
  REQUIRE_FALSE(medians.empty());
  REQUIRE(medians.size() == study.algorithms.size());
  for (const double score : medians) CHECK((score > 0 && score <= 1));
  return medians;
}

void expect_best(const std::string& name, double floor) {
  if (const auto reference = reference_case(name)) CHECK(front_scores(name, *reference, "[nsga2]").at(0) >= floor);
}

TEST_CASE("generated plants: every algorithm comes close to CBC's front under a tariff") {
  const Scratch scratch;
  const std::vector<double> scores = front_scores("generated tariff", generated_case(GeneratedPlant::tariff, scratch),
                                                  "[momvo, pso, ga, nsga2]", 5000);
  CHECK(std::ranges::min(scores) >= 0.98);
}

TEST_CASE("generated plants: NSGA-II comes close to CBC's front with each kind of cycle, price and storage") {
  const auto expect = [](const std::string& name, GeneratedPlant plant, double floor) {
    CAPTURE(name);
    const Scratch scratch;
    CHECK(front_scores(name, generated_case(plant, scratch), "[nsga2]", 5000).at(0) >= floor);
  };
  // The measured scores are 0.992, 0.979, 0.990 and 0.950.
  expect("generated daily cycle", GeneratedPlant::daily_cycle, 0.98);
  expect("generated NaS", GeneratedPlant::nas, 0.96);
  expect("generated negative prices", GeneratedPlant::negative_prices, 0.98);
  expect("generated NaS and pumped", GeneratedPlant::nas_and_pumped, 0.93);
}

TEST_CASE("reference: island-tou") {
  const std::optional<Reference> reference = reference_case("island-tou");
  if (!reference) return;
  const std::vector<double> scores = front_scores("island-tou", *reference, "[momvo, pso, ga, nsga2]");
  CHECK(std::ranges::max(scores) >= 0.99);
  CHECK(std::ranges::min(scores) >= 0.97);
}

TEST_CASE("reference: island-daily") {
  expect_best("island-daily", 0.99);
}

TEST_CASE("reference: island-nas") {
  expect_best("island-nas", 0.99);
}

TEST_CASE("reference: island-spot") {
  expect_best("island-spot", 0.98);
}

TEST_CASE("reference: island-hydro") {
  expect_best("island-hydro", 0.97);
}

}  // namespace
}  // namespace gridfront::testing
