// Five measured island years, against optima that HiGHS found for a separate implementation. Their data may not be
// shipped, so these tests need the folder GRIDFRONT_SHARED_DIR.

#include <atomic>
#include <iostream>

#include <nlohmann/json.hpp>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/experiments/study/statistics.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

#include "support/catch.hpp"
#include "support/command.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

/// Checks the case, and returns each algorithm's median front score. None if the folder is absent.
std::vector<double> front_scores(const std::string& name) {
  const std::filesystem::path cases = GRIDFRONT_SHARED_DIR "/cases";
  if (!std::filesystem::exists(cases)) {
    std::cout << "Skipped: there is no folder " << cases << '\n';
    return {};
  }
  const auto reference = nlohmann::json::parse(read_file(cases / "reference.json", mebibyte)).at(name);
  const std::string config = cases / (name + ".yaml");
  const Costs idle = {-reference["idle"]["profit"].get<double>(), -reference["idle"]["self_sufficiency"].get<double>()};
  const auto simulated = nlohmann::json::parse(command({"simulate", config}).out);
  CHECK(simulated["profit"].get<double>() == near(-idle[0], 1e-8));
  CHECK(simulated["self_sufficiency"].get<double>() == near(-idle[1], 1e-8));

  std::vector<Costs> exact;
  for (const auto& corner : reference["front"]) exact.push_back({-corner[0].get<double>(), -corner[1].get<double>()});
  const Study study =
      load_study(config, {"seeds=5", "budget.evaluations=20000", "algorithms=[momvo, pso, ga, nsga2]"}, registry());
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
  const std::vector<RunResult> runs = run_study(study, registry(), {.on_finish = audit_first_seed});
  CHECK(audited > 0);
  CHECK(sound == audited);
  for (const RunResult& run : runs) {
    CHECK(-run.front.at(0)[0] <= reference["max_profit"].get<double>() + 0.005);  // It is printed to the cent.
    scores[run.algorithm].push_back(front_score(run.front, exact, idle));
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
