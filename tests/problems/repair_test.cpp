#include <algorithm>
#include <cmath>
#include <set>

#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/random_plant.hpp"

namespace gridfront::testing {
namespace {

constexpr std::uint64_t plant_count = 1500;

Schedule schedule_of(const Operation& operation) {
  Schedule schedule;
  for (const StoreTrace& store : operation.stores) schedule.push_back(store.power_kw);
  return schedule;
}

std::vector<double> flattened(const Schedule& schedule) {
  std::vector<double> genes;
  for (const std::vector<double>& unit_kw : schedule) genes.insert(genes.end(), unit_kw.begin(), unit_kw.end());
  return genes;
}

std::vector<double> random_genes(const Kernel& kernel, Encoding encoding, RandomStream& random) {
  if (encoding == Encoding::hourly) return extreme_requests(kernel.plant(), random);
  std::vector<double> genes;
  for (const Variable& gene : kernel.variables(encoding)) genes.push_back(random.uniform(gene.lower, gene.upper));
  return genes;
}

double largest_difference(const Scores& scores, const CheckResult& checked) {
  double largest = 0;
  for (const Goal goal : all_goals) {
    const double difference = std::abs(scores[goal] - checked.scores[goal]);
    if (std::isnan(difference)) return 1;
    if (difference > 0) largest = std::max(largest, difference / std::max(1.0, std::abs(checked.scores[goal])));
  }
  return largest;
}

TEST_CASE("repair: any request meets every limit and closes its cycle and the checker agrees to 1e-9") {
  for (std::uint64_t seed = 0; seed < plant_count; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const Kernel kernel(random_plant(random, false));
    for (const Encoding encoding : {Encoding::hourly, Encoding::hourly, Encoding::hourly, Encoding::policy}) {
      const Operation operation = kernel.operate(encoding, random_genes(kernel, encoding, random));
      const CheckResult checked = check_schedule(kernel.plant(), schedule_of(operation));
      CAPTURE(checked.violations);
      REQUIRE(checked.violations.empty());
      REQUIRE(operation.outcome.shortfall_kwh == 0);
      REQUIRE(largest_difference(operation.outcome.scores, checked) <= 1e-9);
    }
  }
}

TEST_CASE("repair: with self-discharge only competing stores fall short and then it is a violation") {
  std::size_t closed = 0;
  std::size_t with_shortfall = 0;
  for (std::uint64_t seed = 0; seed < plant_count; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const Plant plant = random_plant(random, true);
    std::optional<Kernel> kernel;
    const std::string refusal = error_of([&] { kernel.emplace(plant); });
    if (!kernel) {
      REQUIRE_THAT(refusal, ContainsSubstring("short of"));
      continue;
    }
    for (const Encoding encoding : {Encoding::hourly, Encoding::hourly, Encoding::policy}) {
      const Operation operation = kernel->operate(encoding, random_genes(*kernel, encoding, random));
      const CheckResult checked = check_schedule(plant, schedule_of(operation));
      REQUIRE(largest_difference(operation.outcome.scores, checked) <= 1e-9);
      REQUIRE(checked.violations.empty() == (operation.outcome.shortfall_kwh == 0));
      ++(checked.violations.empty() ? closed : with_shortfall);
      for (const std::string& breach : checked.violations) {
        REQUIRE(plant.storage.size() > 1);
        REQUIRE_FALSE(kernel->always_closes());
        REQUIRE_THAT(breach, ContainsSubstring("misses its cycle") || ContainsSubstring("is below soc_min"));
      }
    }
  }
  CHECK(with_shortfall >= 200);
  CHECK(closed >= 3500);
  CHECK(closed > 10 * with_shortfall);
}

TEST_CASE("repair: a feasible schedule passes unchanged even when it touches every limit") {
  std::size_t feasible = 0;
  for (std::uint64_t seed = 0; feasible < plant_count && seed < 10 * plant_count; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    Plant plant = random_plant(random, seed % 2 == 0);
    const Schedule schedule = fit_plant_to_random_schedule(plant, random);
    if (!check_schedule(plant, schedule).violations.empty()) continue;
    ++feasible;

    const Kernel kernel(plant);
    const Operation operation = kernel.operate(Encoding::hourly, flattened(schedule));
    // A power that was computed to meet a grid limit can pass it in the last bit, and is then brought back to it.
    REQUIRE(std::ranges::equal(flattened(schedule_of(operation)), flattened(schedule),
                               [](double a, double b) { return std::abs(a - b) <= 1e-11; }));
    REQUIRE(operation.outcome.shortfall_kwh == 0);
    REQUIRE(explain_changes(kernel.fleet(), operation.stores).by_limit.empty());
  }
  CHECK(feasible == plant_count);
}

TEST_CASE("repair: a plant with self-discharge that has a feasible schedule is accepted and nearly always closes") {
  std::size_t attempts = 0;
  std::size_t with_shortfall = 0;
  for (std::uint64_t seed = 0; seed < plant_count; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    Plant plant = random_plant(random, true);
    if (!check_schedule(plant, fit_plant_to_random_schedule(plant, random)).violations.empty()) continue;
    const Operation operation = Kernel(plant).operate(Encoding::hourly, extreme_requests(plant, random));
    const bool closes = check_schedule(plant, schedule_of(operation)).violations.empty();
    REQUIRE((closes || plant.storage.size() > 1));
    ++attempts;
    if (!closes) ++with_shortfall;
  }
  CAPTURE(attempts, with_shortfall);
  CHECK(attempts >= 500);
  CHECK(attempts > 10 * with_shortfall);
}

TEST_CASE("repair: repairing a repaired schedule changes nothing") {
  for (std::uint64_t seed = 0; seed < plant_count; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const Kernel kernel(random_plant(random, false));
    const Encoding encoding = seed % 2 == 0 ? Encoding::hourly : Encoding::policy;
    const Schedule repaired = schedule_of(kernel.operate(encoding, random_genes(kernel, encoding, random)));
    REQUIRE(flattened(repaired).size() == kernel.plant().storage.size() * kernel.plant().horizon.steps);
    REQUIRE(schedule_of(kernel.operate(Encoding::hourly, flattened(repaired))) == repaired);
  }
}

TEST_CASE("repair: it reports each change under a limit and nothing else") {
  std::set<std::string> limits;
  for (std::uint64_t seed = 0; seed < plant_count; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    const Kernel kernel(random_plant(random, false));
    std::vector<double> requests_kw = extreme_requests(kernel.plant(), random);
    for (double& kw : requests_kw) kw = std::isnan(kw) ? kw : std::clamp(kw, -1e4, 1e4);
    const Operation operation = kernel.operate(Encoding::hourly, requests_kw);
    const Changes changes = explain_changes(kernel.fleet(), operation.stores);

    std::set<std::size_t> changed_steps;
    double changed_kwh = 0;
    const std::vector<double> repaired_kw = flattened(schedule_of(operation));
    for (std::size_t i = 0; i < requests_kw.size(); ++i) {
      const bool is_number = !std::isnan(requests_kw[i]);
      const double change_kw = std::abs(repaired_kw[i] - (is_number ? requests_kw[i] : 0));
      if (!is_number || change_kw > 1e-5) changed_steps.insert(i % kernel.plant().horizon.steps);
      changed_kwh += change_kw * kernel.plant().horizon.step_hours();
    }
    double reported_kwh = 0;
    for (const SimulationResult::RepairChange& adjustment : changes.by_limit) {
      reported_kwh += adjustment.energy_kwh;
      limits.insert(adjustment.limit);
      REQUIRE(changed_steps.contains(adjustment.first_step - 1));
    }
    REQUIRE(changes.steps == changed_steps.size());
    REQUIRE(reported_kwh == near(changed_kwh, 1e-6));
  }
  CHECK(limits == std::set<std::string>{"cycle", "export_limit", "import_limit", "lower.max", "lower.min",
                                        "minimum_flow", "not_a_number", "power", "pulse", "soc_max", "soc_min",
                                        "upper.max", "upper.min"});
}

TEST_CASE("kernel: a candidate gets the same bits in any block and at any SIMD width") {
  std::size_t plants = 0;
  std::size_t candidates = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    RandomStream random({seed});
    std::optional<Kernel> kernel;
    const std::string refusal = error_of([&] { kernel.emplace(random_plant(random, seed % 3 == 0)); });
    if (!kernel) {
      REQUIRE_THAT(refusal, ContainsSubstring("short of"));
      continue;
    }
    const Encoding encoding = seed % 2 == 0 ? Encoding::hourly : Encoding::policy;
    std::vector<std::vector<double>> genes(1 + random.index(75));
    std::vector<Outcome> alone;
    for (std::vector<double>& candidate : genes) {
      candidate = random_genes(*kernel, encoding, random);
      alone.push_back(kernel->operate(encoding, candidate).outcome);
    }
    at_each_simd_width([&] {
      const std::vector<Outcome> together =
          kernel->evaluate(encoding, std::vector<Kernel::Genes>(genes.begin(), genes.end()));
      REQUIRE(std::ranges::equal(together, alone, [](const Outcome& a, const Outcome& b) {
        return a.scores.values == b.scores.values && a.shortfall_kwh == b.shortfall_kwh;
      }));
    });
    ++plants;
    candidates += alone.size();
  }
  CHECK(plants >= 130);
  CHECK(candidates >= 4500);
}

}  // namespace
}  // namespace gridfront::testing
