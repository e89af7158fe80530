// The input data of the `offgrid` problem, which sizes the renewables, battery, inverter and generators of an isolated
// site and schedules its appliances. This header also maps the decision variables (genes) to and from a Sizing.
#pragma once

#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/components/costs.hpp"
#include "gridfront/problems/components/renewables.hpp"
#include "gridfront/problems/components/store.hpp"
#include "gridfront/problems/components/unit_range.hpp"
#include "gridfront/problems/offgrid/appliance.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::offgrid {

/// A component that is bought in identical units: a renewable source, the battery, the inverter or the generator.
struct SitePart {
  std::string name;
  UnitRange units;                ///< How many units may be bought.
  UnitCost cost;                  ///< The cost of one unit, as the user gave it.
  PresentCost present_cost;       ///< The discounted cost of one unit, split into capital, upkeep and so on.
  std::optional<double> unit_kw;  ///< The rating of one unit; empty for a source given as a power profile.

  [[nodiscard]] double net_present_cost() const {
    return std::accumulate(present_cost.begin(), present_cost.end(), 0.0);
  }
};

/// The load and the renewable output in one scenario. Every series has one value for each time step.
struct SiteScenario : ScenarioInfo {
  Horizon horizon;
  std::vector<double> load_kw;     ///< The fixed load, which excludes the appliances.
  std::vector<Renewable> sources;  ///< The output of one unit of each renewable source.
};

/// A candidate design: the decoded values of all decision variables.
struct Sizing {
  std::vector<double> units;  ///< The number of units of each of OffgridSite::parts.
  std::vector<int> starts;    ///< The quarter-hour slot in which each appliance starts.
  double reserve = 0;         ///< The share of the battery's usable energy that the generator keeps filled.
};

/// An isolated site. The renewables and the battery share a DC bus, and the load and the generators share an AC bus. A
/// bidirectional inverter joins the two buses.
struct OffgridSite {
  /// The technical data of one battery unit.
  struct BatterySpec {
    double capacity_kwh = 0;
    double soc_min = 0;
    double charge_efficiency = 1;
    double discharge_efficiency = 1;
    /// The initial state of charge. If empty, operation is cyclic: the battery must end at least as full as it began.
    std::optional<double> soc_initial = {};

    [[nodiscard]] double usable_kwh() const { return (1 - soc_min) * capacity_kwh; }
  };

  /// The technical data of one generator unit. Its fuel use is linear in its output, plus a no-load term.
  struct GeneratorSpec {
    double min_load = 0;  ///< The minimum output of a running unit, as a share of its rating.
    double litres_per_kwh = 0;
    double idle_litres_per_hour = 0;
    double fuel_price = 0;
    double cost_per_hour = 0;
    double co2_kg_per_litre = 0;
    Range reserve = {};  ///< The search range of Sizing::reserve.
  };

  /// The renewable sources, followed by the battery, the inverter and the generator. A site without a generator has a
  /// placeholder with 0 units in the last position.
  std::vector<SitePart> parts;
  [[nodiscard]] std::size_t battery_index() const { return parts.size() - 3; }
  [[nodiscard]] std::size_t inverter_index() const { return parts.size() - 2; }
  [[nodiscard]] std::size_t generator_index() const { return parts.size() - 1; }

  BatterySpec battery_spec;
  double inverter_efficiency = 1;
  GeneratorSpec generator_spec;
  std::vector<Appliance> appliances;
  Finance finance;
  double max_unserved = 0;  ///< The share of the expected load energy that may go unserved.
  std::vector<SiteScenario> scenarios;

  [[nodiscard]] bool has_generator() const { return parts[generator_index()].units.most > 0; }
  [[nodiscard]] double unit_kw(std::size_t part) const { return parts[part].unit_kw.value(); }
  [[nodiscard]] const Horizon& horizon() const { return scenarios.front().horizon; }
  /// The period of the appliances' load in time steps: one day, or 1 if there are no appliances.
  [[nodiscard]] std::size_t day_steps() const {
    return appliances.empty() ? 1 : static_cast<std::size_t>(minutes_per_day / horizon().step_minutes);
  }
  /// The total power of the appliances in each step of one day, given the slot in which each starts.
  [[nodiscard]] std::vector<double> appliance_day_kw(std::span<const int> starts) const;
  /// The scenario's load energy, including the appliances, scaled from its horizon to a year.
  [[nodiscard]] double yearly_load_kwh(const SiteScenario& scenario) const;

  /// The decision variables, in order: the units of each part, the start of each appliance, and the reserve. The
  /// generator's units and the reserve are left out if the site has no generator.
  [[nodiscard]] std::vector<Variable> variables() const;
  [[nodiscard]] Sizing decode(std::span<const double> genes) const;
  [[nodiscard]] std::vector<double> encode(const Sizing& sizing) const;
};

/// Declares the configuration keys that describe the site.
[[nodiscard]] std::vector<Option> site_keys();
/// Reads the site, except for `scenarios` and `max_unserved`, which the caller fills in.
[[nodiscard]] OffgridSite read_site(const Config& problem, const Horizon& horizon);
[[nodiscard]] SiteScenario read_site_scenario(const Config& problem, const ScenarioInfo& info, SeriesReader& reader);

}  // namespace gridfront::detail::problems::offgrid
