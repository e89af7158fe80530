#include <numeric>

#include "gridfront/framework/search/threads.hpp"
#include "gridfront/problems/series/distribution.hpp"
#include "gridfront/problems/uncertainty/reduction.hpp"
#include "gridfront/problems/uncertainty/risk.hpp"
#include "gridfront/problems/uncertainty/sampling.hpp"

#include "support/catch.hpp"
#include "support/data_files.hpp"

namespace gridfront::testing {
namespace {

/// Of the normal scores: their mean, their variance, and the correlation from one variable to the next.
std::array<double, 3> score_moments(const std::vector<Numbers>& samples) {
  std::array<double, 3> sums{};
  for (const Numbers& sample : samples) {
    for (std::size_t i = 1; i < sample.size(); ++i) {
      const double score = normal_score(sample[i]);
      sums = {sums[0] + score, sums[1] + score * score, sums[2] + score * normal_score(sample[i - 1])};
    }
  }
  const auto count = static_cast<double>(samples.size() * (samples.front().size() - 1));
  return {sums[0] / count, sums[1] / count, sums[2] / sums[1]};
}

TEST_CASE("sampling: a Latin hypercube has one sample in each stratum and keeps the correlation") {
  const double correlation = GENERATE(0.0, 0.9);
  const std::size_t count = GENERATE(1, 7, 100);
  const auto samples = draw_samples({Sampler::latin_hypercube, count, 100000 / count, correlation}, {3});
  for (std::size_t variable = 0; variable < 50; ++variable) {
    std::vector<int> hits(count);
    for (const Numbers& sample : samples)
      ++hits.at(static_cast<std::size_t>(sample[variable] * static_cast<double>(count)));
    REQUIRE(hits == std::vector(count, 1));
  }
  const auto [mean, variance, next] = score_moments(samples);
  CHECK(mean == Approx(0).margin(0.05));
  CHECK(variance == Approx(1).margin(0.05));
  CHECK(next == Approx(correlation).margin(count == 7 ? 0.1 : 0.02));  // Ranks among few are coarse.
}

TEST_CASE("sampling: Monte Carlo has the right moments and the roulette the right bins") {
  const auto [mean, variance, next] = score_moments(draw_samples({Sampler::monte_carlo, 100, 1000, 0.5}, {4}));
  CHECK(mean == Approx(0).margin(0.02));
  CHECK(variance == Approx(1).margin(0.02));
  CHECK(next == Approx(0.5).margin(0.02));

  std::map<double, double> shares;
  for (const Numbers& sample : draw_samples({Sampler::roulette, 100, 2000}, {4})) {
    for (const double chance : sample)
      shares[std::round(1e6 * quantile(Family::normal, {100, 10}, chance)) / 1e6] += 1 / 2e5;
  }
  // From a table of the normal distribution at 0.5, 1.5 and 2.5.
  const std::map<double, double> expected = {{70, 0.0062},  {80, 0.0606},  {90, 0.2417}, {100, 0.3829},
                                             {110, 0.2417}, {120, 0.0606}, {130, 0.0062}};
  REQUIRE(shares.size() == 7);
  for (const auto& [value, share] : expected)
    CHECK(shares.at(value) == Approx(share).margin(4 * std::sqrt(share / 2e5)));
}

/// The position and probability of each kept point in turn, followed by the reduction's distance.
Numbers reduced(const WeightedPoints& all, const ReductionOptions& plan) {
  RandomStream random({1});
  const Reduction reduction = reduce_points(all, plan, random);
  Numbers flat;
  for (const Representative& kept : reduction.kept)
    flat.insert(flat.end(), {mix_points(all.points, kept.mix).front(), kept.probability});
  flat.push_back(reduction.distance);
  return flat;
}

void check_near(const Numbers& found, const Numbers& expected, double tolerance = 1e-12) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) CHECK(found[i] == near(expected[i], tolerance));
}

TEST_CASE("reduction: small cases worked by hand") {
  const WeightedPoints line = {{{0}, {1}, {4}, {10}, {12}}, {0.1, 0.3, 0.2, 0.15, 0.25}};
  // Probability times distance is 0.1, 0.3, 0.6, 0.3 and 0.5, so 0 goes to 1. Then 1.2, 0.6, 0.3 and 0.5, so 10 goes to
  // 12. Then 1.2, 0.6 and 3.2, so 4 goes to 1.
  check_near(reduced(line, {Reducer::backward, 4}), {1, 0.4, 4, 0.2, 10, 0.15, 12, 0.25, 0.1});
  check_near(reduced(line, {Reducer::backward, 3}), {1, 0.4, 4, 0.2, 12, 0.4, 0.4});
  check_near(reduced(line, {Reducer::backward, 2}), {1, 0.6, 12, 0.4, 1.0});
  // The means are 1.1 / 0.6 and 4.5 / 0.4.
  check_near(reduced(line, {Reducer::kmeans, 2}), {11.0 / 6, 0.6, 11.25, 0.4, 5.2 / 6 + 0.375});
  check_near(reduced(line, {Reducer::kmeans, 2, true}), {1, 0.6, 12, 0.4, 1.0});
  check_near(reduced(line, {Reducer::kmeans, 9}), {0, 0.1, 1, 0.3, 4, 0.2, 10, 0.15, 12, 0.25, 0});
  check_near(reduced({{{3}, {3}, {3}}, {0.5, 0.25, 0.25}}, {Reducer::kmeans, 2}), {3, 1, 0});

  // By symmetry the centres are -c and c, and 0 belongs half to each. The point 1 belongs to c by
  // u = (1 + c)^2 / (2 + 2 c^2), and c = (u^2 - (1 - u)^2) / (u^2 + (1 - u)^2 + 1/4), whose root is 0.7956087.
  const double c = 0.7956087;
  check_near(reduced({{{-1}, {0}, {1}}, Numbers(3, 1.0 / 3)}, {Reducer::fuzzy_cmeans, 2}),
             {-c, 0.5, c, 0.5, (2 - c) / 3}, 1e-5);
}

TEST_CASE("risk: CVaR takes part of the scenario that lies on the tail's boundary") {
  const Numbers costs = {10, 50, 20};
  const Numbers probabilities = {0.5, 0.1, 0.4};
  CHECK(tail_mean(costs, probabilities, 1) == near(18));
  CHECK(tail_mean(costs, probabilities, 0.25) == near((0.1 * 50 + 0.15 * 20) / 0.25));
  CHECK(tail_mean(costs, probabilities, 0.05) == near(50));
}

/// Each scenario's load and price, and its probability.
std::vector<Numbers> scenario_series(const Dispatch& problem) {
  std::vector<Numbers> all;
  for (const ScenarioKernels::PlantScenario& scenario : problem.kernels().scenarios)
    all.insert(all.end(), {scenario.plant().load_kw, scenario.plant().price, {scenario.probability}});
  return all;
}

const std::string uncertain_day =
    "hours: 24, load: {distribution: weibull, mean: 10, sd: 3, correlation: 0.9}, price: {daily: 0.2, forecast_error: "
    "{relative_sd: 0.1}}, ";

TEST_CASE("scenarios: any generator goes with any reducer and gives the same at any thread count") {
  const std::string generator = GENERATE("monte_carlo", "latin_hypercube", "roulette", "tree");
  const std::string reducer = GENERATE("kmeans", "fuzzy_cmeans", "backward");
  const std::string keys =
      fmt::format("{}scenarios: {{generator: {}, count: 9, reducer: {}, keep: 4, represent: centre}}", uncertain_day,
                  generator, reducer);
  DispatchFolder site;
  std::vector<Numbers> alone;
  with_threads(1, [&] { alone = scenario_series(site.problem(keys)); });
  with_threads(8, [&] { CHECK(scenario_series(site.problem(keys)) == alone); });
  REQUIRE(alone.size() == 12);
  CHECK(alone[2][0] + alone[5][0] + alone[8][0] + alone[11][0] == near(1));
  CHECK(scenario_series(site.problem(keys + ", data_seed: 2")) != alone);
}

TEST_CASE("scenarios: unseen draws are none of those searched") {
  DispatchFolder site;
  const Dispatch& problem = site.problem(uncertain_day + "scenarios: {generator: monte_carlo, count: 5, unseen: 5}");
  const std::vector<Numbers> searched = scenario_series(problem);
  REQUIRE(searched.size() == 15);
  const auto& unseen = dynamic_cast<const Dispatch&>(*problem.unseen());
  REQUIRE(unseen.kernels().scenarios.size() == 5);
  for (const ScenarioKernels::PlantScenario& scenario : unseen.kernels().scenarios)
    CHECK(std::ranges::count(searched, scenario.plant().load_kw) +
              std::ranges::count(searched, scenario.plant().price) ==
          0);
}

TEST_CASE("scenarios: independent homes add their variances") {
  DispatchFolder site;
  const Numbers load =
      site.plant("load: {distribution: normal, mean: 2, relative_sd: 0.2, copies: 25}, price: 1").load_kw;
  CHECK(std::accumulate(load.begin(), load.end(), 0.0) / 8760 == Approx(50).margin(0.1));
  CHECK(std::sqrt(std::accumulate(load.begin(), load.end(), 0.0,
                                  [](double sum, double kw) { return sum + (kw - 50) * (kw - 50); }) /
                  8760) == Approx(2).margin(0.06));
}

Numbers idle_scores(const Dispatch& problem) {
  Numbers scores;
  for (const auto& [name, value] : problem.simulate(problem.idle_schedule()).objectives)
    scores.push_back(value.value_or(0));
  return scores;
}

TEST_CASE("scenarios: a tree's mean and CVaR worked by hand") {
  DispatchFolder site;
  const std::string keys =
      "upkeep_factor: 0, renewables: {r: {type: profile, power: 5}}, "
      "load: {values: [10], branches: [{scale: 1, probability: 0.75}, {scale: 2, probability: 0.25}]}, "
      "price: {values: [1], branches: [{scale: 1, probability: 0.8}, {scale: 3, probability: 0.2}]}, scenarios: ";
  CHECK(scenario_series(site.problem(keys + "{}"))[11].front() == near(0.05));
  // The profits are 5.5, 16.5, 6.5 and 19.5 and the costs 4.5, 13.5, 13.5 and 40.5, with 0.6, 0.15, 0.2 and 0.05.
  // On average 7.5 of 12.5 kWh are imported.
  check_near(idle_scores(site.problem(keys + "{}")), {8.05, 9.45, 0.4, 0.4, 0});
  check_near(idle_scores(site.problem(keys + "{risk: cvar, confidence: 0.5}")),
             {5.5, (0.05 * 40.5 + 0.35 * 13.5 + 0.1 * 4.5) / 0.5, 0.375, 0.375, 0});
  CHECK_THAT(site.error_for("load: 1, price: {daily: 1, branches: [{scale: 1, probability: 0.5}]}, scenarios: {}"),
             ContainsSubstring("add up to 0.5"));
}

TEST_CASE("scenarios: measured years are searched on and others held back") {
  DispatchFolder site;
  site.write("years.csv",
             stamped_file("time,x", {2021, 1, 1}, 3 * 8760, 60, [](int row) { return 1 + std::floor(row / 8760.0); }));
  const Dispatch& problem =
      site.problem("load: {file: years.csv}, price: 1, scenarios: {years: [2023, 2021], unseen_years: [2022]}");
  CHECK(problem.kernels().scenarios.at(0).name == "2023");
  CHECK(idle_scores(problem)[0] == near(0.1 * 8760 * 2, 1e-9));
  CHECK(dynamic_cast<const Dispatch&>(*problem.unseen()).kernel().plant().load_kw == Numbers(8760, 2));
  CHECK_THAT(site.error_for("load: {file: years.csv}, price: 1, scenarios: {years: [2021], unseen_years: [2021]}"),
             ContainsSubstring("listed only once"));
  CHECK_THAT(site.error_for("load: {file: years.csv}, price: 1, scenarios: {years: [2021, 2030]}"),
             ContainsSubstring("lacks the scenarios' year 2030"));
}

TEST_CASE("scenarios: representative days are weighted up to the whole horizon") {
  DispatchFolder site;
  for (const std::string reducer : {"kmeans", "fuzzy_cmeans", "backward"}) {
    const Dispatch& problem = site.problem(
        "hours: 336, cycle: daily, load: {daily: {weekday: 10, weekend: 3}}, price: 1, scenarios: {period: day, keep: "
        "2, reducer: " +
        reducer + "}");
    const auto& days = problem.kernels().scenarios;
    REQUIRE(days.size() == 2);
    for (const ScenarioKernels::PlantScenario& day : days)
      CHECK(day.weight() == near(day.plant().load_kw == Numbers(24, 10) ? 10 : 4));
    CHECK(idle_scores(problem)[0] == near(0.1 * 24 * 112));
    CHECK(idle_scores(dynamic_cast<const Dispatch&>(*problem.unseen()))[0] == near(0.1 * 24 * 112));
  }
  CHECK_THAT(site.error_for("load: 1, price: 1, scenarios: {period: day}"), ContainsSubstring("it must be daily"));
}

}  // namespace
}  // namespace gridfront::testing
