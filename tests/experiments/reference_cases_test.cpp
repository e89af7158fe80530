#include <atomic>
#include <iostream>

#include <nlohmann/json.hpp>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/experiments/study/statistics.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"
#include "support/reference.hpp"

namespace gridfront::testing {
namespace {

/// Checks the case, and returns each algorithm's median front score. None if the folder is absent.
std::vector<double> front_scores(const std::string& name) {
  const std::optional<Reference> reference = reference_case(name);
  if (!reference) return {};
  const auto simulated = nlohmann::json::parse(command({"simulate", reference->config}).out);
  CHECK(simulated["profit"].get<double>() == near(-reference->idle[0], 1e-8));
  CHECK(simulated["self_sufficiency"].get<double>() == near(-reference->idle[1], 1e-8));

  const Study study = load_study(
      reference->config, {"seeds=5", "budget.evaluations=20000", "algorithms=[momvo, pso, ga, nsga2]"}, registry());
  std::map<std::string, std::vector<double>> scores;
  std::atomic<std::size_t> audited = 0;
  std::atomic<std::size_t> sound = 0;
  const auto audit_first_seed = [&](const RunResult& run, const Population& front) {
    for (const SolutionPtr& member : run.seed == 1 ? front : Population()) {
      const Audit audit = study.problem->audit(member->variables);
      ++audited;
      if (audit.breaches.empty() && std::abs(audit.objectives[0] / member->costs[0] + 1) <= 1e-9 &&
          std::abs(audit.objectives[1] + member->costs[1]) <= 1e-9)
        ++sound;
    }
  };
  const std::vector<RunResult> runs = run_study(study, {.on_finish = audit_first_seed});
  CHECK(audited > 0);
  CHECK(sound == audited);
  for (const RunResult& run : runs) {
    CHECK(-run.front.at(0)[0] <= reference->max_profit + Reference::rounding);
    scores[run.algorithm].push_back(reference->score(run.front));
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
  const std::vector<double> scores = front_scores(name);
  if (!scores.empty()) CHECK(std::ranges::max(scores) >= floor);
}

TEST_CASE("reference: island-tou") {
  const std::vector<double> scores = front_scores("island-tou");
  if (scores.empty()) return;
  CHECK(std::ranges::max(scores) >= 0.98);
  CHECK(std::ranges::min(scores) >= 0.93);
}

TEST_CASE("reference: island-daily") {
  expect_best("island-daily", 0.90);
}

TEST_CASE("reference: island-nas") {
  expect_best("island-nas", 0.90);
}

TEST_CASE("reference: island-spot") {
  expect_best("island-spot", 0.90);
}

TEST_CASE("reference: island-hydro") {
  expect_best("island-hydro", 0.90);
}

}  // namespace
}  // namespace gridfront::testing
