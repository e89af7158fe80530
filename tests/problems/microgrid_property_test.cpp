// Properties that every microgrid must have, on seeded random sites with every kind of component.
#include <fmt/core.h>

#include "gridfront/algorithms/operators/mutation.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"
#include "support/microgrid_sites.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

using namespace testing;

constexpr std::size_t random_site_steps = 12;

class RandomSite {
 public:
  explicit RandomSite(std::uint64_t seed) : random_({seed, Purpose::data}) {}

  /// The keys of a site, apart from its load.
  std::string keys() {
    std::string text = fmt::format("objectives: [{}], constraints: {{unserved_share: {{max: 0.97}}}}",
                                   pick({"lcoe", "net_present_cost"}));
    text += sometimes(0.7, ", value_of_lost_load: 2");
    text += ", renewables: {sun: {type: profile, output_per_kw: " + series(0, 1.2);
    text += ", rated_kw: " + size(12);
    text += ", cost: " + cost("per_kw: 900") + "}}, storage: {";
    text += sometimes(0.8, battery());
    text += sometimes(0.35, pumped());
    text += sometimes(0.35, hydrogen());
    text += "}, generators: {";
    text += sometimes(0.6, generator("one"));
    text += sometimes(0.3, generator("two"));
    text += "}" + sometimes(0.35, ", inverter: {power_kw: {max: 9}, efficiency: 0.9, cost: {per_kw: 100}}");
    text += sometimes(0.4, grid());
    return text + ", control: " +
           pick({"load_following", "cycle_charging", "{type: load_following, reserve: {max: 1}}",
                 "{type: cycle_charging, reserve: {max: 0.5}}"});
  }

  std::string series(double low, double high) { return random_values(random_, random_site_steps, low, high); }
  RandomStream& random() { return random_; }

 private:
  std::string pick(const std::vector<std::string>& choices) { return choices[random_.index(choices.size())]; }
  std::string sometimes(double chance, const std::string& text) { return random_.chance(chance) ? text : ""; }

  std::string size(int most) {
    return pick({fmt::format("{{max: {}}}", most), fmt::format("{{max: {}, step: 2}}", most),
                 fmt::format("{{min: 1, max: {}}}", most), std::to_string(most / 2)});
  }

  std::string cost(const std::string& price) {
    return "{" + price +
           pick({"", ", fixed: 500", ", life_years: 7", ", life_years: 30, replacement_share: 0.6",
                 ", life_years: 8, salvage_share: 0.3", ", net_present: true"}) +
           "}";
  }

  std::string ending() { return pick({"", ", cyclic: true", ", soc_initial: 0.7", ", self_discharge_per_hour: 0.02"}); }

  std::string battery() {
    std::string text = "b: {charge_efficiency: 0.9, discharge_efficiency: 0.95, soc_min: 0.1, soc_max: 0.9, type: " +
                       pick({"battery", "nas"});
    text += ", capacity_kwh: " + size(16);
    text += pick({", c_rate: 0.3", ", power_kw: 2", ", power_kw: {max: 4}",
                  ", charge_kw: {max: 4}, discharge_kw: {min: 1, max: 3}"});
    text += pick({"", ", cycle_life: 2000", ", cycle_life: [[0.2, 20000], [0.8, 2000]]"});
    text += ending();
    return text + ", cost: " + cost("per_kwh: 150, per_kw: 50") + "}, ";
  }

  std::string pumped() {
    return "p: {type: pumped, upper: {min: 0, max: 200, initial: 50}, lower: {min: 0, max: 300, initial: 200}, "
           "startup_cost: 0.1,"
           " pump: [[10, 1.4], [20, 2.4], [30, 4]], generate: [[10, 0.7], [20, 1.7], [30, 2.4]], cost: {per_kwh: 20, "
           "per_kw: 300}" +
           pick({"", ", capacity_kwh: {max: 20}, power_kw: {max: 4}", ", cyclic: true"}) + "}, ";
  }

  std::string hydrogen() {
    return "h: {type: hydrogen, electrolyser_kw: {max: 5}, tank_kg: {max: 1}, fuel_cell_kw: {max: 3}, tank: {cost: "
           "{per_kg: 300}},"
           " electrolyser: {efficiency: 0.6, min_load: 0.2, life_hours: 20000, cost: {per_kw: 200}},"
           " fuel_cell: {efficiency: 0.5, min_load: 0.3, cost: {per_kw: 200, upkeep_per_kw_hour: 0.01}}" +
           ending() + "}, ";
  }

  std::string generator(const std::string& name) {
    std::string text = fmt::format("{}: {{litres_per_kwh: 0.25, idle_litres_per_kw_hour: 0.05, fuel_price: {:.2f}",
                                   name, random_.uniform(0.5, 2));
    text += pick({", rated_kw: {max: 6}", ", rated_kw: 2, units: {max: 3}", ", rated_kw: {max: 3}, units: 2"});
    text += sometimes(0.5, ", min_load: 0.5");
    text += sometimes(0.5, ", life_hours: 9000, startup_cost: 0.2");
    return text + ", cost: " + cost("per_kw: 400, upkeep_per_kw_hour: 0.01") + "}, ";
  }

  std::string grid() {
    std::string text = ", grid: {co2: 0.4, import_price: " + series(-0.2, 0.7);
    text += ", export_price: " + series(-0.05, 0.2);
    return text + sometimes(0.6, ", import_limit_kw: 3, export_limit_kw: 2") + "}";
  }

  RandomStream random_;
};

constexpr const char* random_site_finance = "interest_rate: 0.06, project_years: 20";

std::vector<double> random_design(const Problem& problem, RandomStream& random) {
  std::vector<double> genes(problem.variables().size());
  operators::sample_uniformly(search_space(problem), random, genes);
  return genes;
}

TEST_CASE("microgrid: on random sites energy balances, the checker agrees, and nothing beats the bound") {
  std::size_t feasible = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    RandomSite site(seed);
    std::string yaml = site.keys();
    yaml += ", load: " + site.series(-1, 5);
    CAPTURE(seed, yaml);
    const auto problem = microgrid_of(yaml, random_site_finance);
    const ExactPoint point = solved(*problem, 1, 0.01).points.front();
    std::vector<Costs> found = audit_random_candidates(*problem, site.random(), 40);
    feasible += found.size();
    found.push_back({median_best(*problem, "pso", 2000, 1)});
    for (const Costs& costs : found) CHECK(costs[0] >= point.bound - 1e-7 * std::abs(point.bound));

    const std::vector<double> genes = random_design(*problem, site.random());
    const PowerBalance balance = problem->power_balances(genes).front();
    for (std::size_t step = 0; step < random_site_steps; ++step) {
      double supply_kw = 0;
      for (const PowerBalance::Part& flow : balance.flows_kw) supply_kw += flow.values[step];
      CHECK_THAT(supply_kw, WithinAbs(balance.load_kw[step], 1e-9));
    }
    const Sizing sizing = problem->site().decode(genes);
    double items = 0;
    for (const Design::Entry& cost : problem->design(genes).costs) items += cost.value;
    CHECK_THAT(items, WithinRel(problem->score({&sizing, 1}).front().scores[net_present_cost], 1e-9));
  }
  CHECK(feasible > 1500);
}

TEST_CASE("microgrid: a later load changes nothing in the steps before it") {
  std::size_t compared = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    RandomSite site(seed);
    const std::string yaml = site.keys();
    if (yaml.find("cyclic") != std::string::npos)
      continue;  // A cyclic store's first level depends on the whole horizon.
    CAPTURE(yaml);
    const auto one = microgrid_of(yaml + ", load: {values: [1, 4, 0, 3, 2, 1, 5, 2, 1, 1, 1, 1]}", random_site_finance);
    const auto other =
        microgrid_of(yaml + ", load: {values: [1, 4, 0, 3, 2, 1, 5, 2, 9, 0, 7, 3]}", random_site_finance);
    const std::vector<double> genes = random_design(*one, site.random());
    const Table changed = other->trace(genes);
    for (const Column& column : one->trace(genes)) {
      const auto* values = std::get_if<std::vector<double>>(&column.cells);
      if (values == nullptr) continue;
      CHECK(std::equal(values->begin(), values->begin() + 8, trace_column(changed, column.name).begin()));
      ++compared;
    }
  }
  CHECK(compared > 100);
}

}  // namespace
}  // namespace gridfront::detail::problems::microgrid
