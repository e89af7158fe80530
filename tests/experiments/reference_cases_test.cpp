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

/// Checks the case, and returns each algorithm's median front score. None if the folder is absent.
std::vector<double> front_scores(const std::string& name, const std::string& algorithms) {
  const std::optional<Reference> reference = reference_case(name);
  if (!reference) return {};
  const auto simulated = nlohmann::json::parse(command({"simulate", reference->config}).out);
  CHECK(simulated["profit"].get<double>() == near(-reference->idle[0], 1e-8));
  CHECK(simulated["self_sufficiency"].get<double>() == near(-reference->idle[1], 1e-8));

  const Case study =
      StudySource(reference->config, {"seeds=3", "budget.evaluations=20000", "algorithms=" + algorithms}, registry())
          .build(0);
  std::map<std::string, std::vector<double>> scores;
  std::atomic<std::size_t> audited = 0;
  std::atomic<std::size_t> sound = 0;
  const auto audit_all = [&](const Population& front) {
    for (const SolutionPtr& member : front) {
      const Audit audit = study.problem->audit(member->variables);
      ++audited;
      if (audit.breaches.empty() && std::abs(audit.objectives[0] / member->costs[0] + 1) <= 1e-9 &&
          std::abs(audit.objectives[1] + member->costs[1]) <= 1e-9)
        ++sound;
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
  CHECK(audited > 0);
  CHECK(sound == audited);
  for (std::size_t run = 0; run < fronts.size(); ++run) {
    CHECK(-fronts[run].at(0)[0] <= reference->max_profit + Reference::rounding);
    scores[study.algorithms[run / seeds].name].push_back(reference->score(fronts[run]));
  }
  std::vector<double> medians;
  for (const auto& [algorithm, sample] : scores) {
    medians.push_back(median(sample));
    std::cout << fmt::format("{} {}: median front score {:.4f}\n", name, algorithm, medians.back());
  }
  CHECK(std::ranges::max(medians) <= 1);
  return medians;
}

void expect_best(const std::string& name, double floor) {
  const std::vector<double> scores = front_scores(name, "[nsga2]");
  if (!scores.empty()) CHECK(std::ranges::max(scores) >= floor);
}

TEST_CASE("reference: island-tou") {
  const std::vector<double> scores = front_scores("island-tou", "[momvo, pso, ga, nsga2]");
  if (scores.empty()) return;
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
