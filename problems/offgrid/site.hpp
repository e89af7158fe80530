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

/// Something that is bought by the unit.
struct SitePart {
  std::string name;
  UnitRange units;
  UnitCost cost;
  PresentCost present_cost;
  std::optional<double> unit_kw;  ///< None for a profile.

  [[nodiscard]] double net_present_cost() const {
    return std::accumulate(present_cost.begin(), present_cost.end(), 0.0);
  }
};

/// The load and the weather in one scenario. Every series has a value a step.
struct SiteCourse : ScenarioInfo {
  Horizon horizon;
  std::vector<double> load_kw;     ///< Without the appliances.
  std::vector<Renewable> sources;  ///< One unit of each.
};

/// One choice of all that the search decides.
struct Sizing {
  std::vector<double> units;  ///< For each part.
  std::vector<int> starts;    ///< For each appliance.
  double reserve = 0;         ///< The share of the battery's usable energy that the generator keeps filled.
};

/// An isolated site. Renewables and battery share a DC bus; the load and the generator are beyond the inverter.
struct OffgridSite {
  struct Cell {
    double capacity_kwh = 0;
    double soc_min = 0;
    double charge_efficiency = 1;
    double discharge_efficiency = 1;
    std::optional<double> soc_initial = {};  ///< None if the horizon is a cycle.

    [[nodiscard]] double usable_kwh() const { return (1 - soc_min) * capacity_kwh; }
  };

  struct Engine {
    double min_load = 0;  ///< Of each unit that runs.
    double litres_per_kwh = 0;
    double idle_litres_per_hour = 0;
    double fuel_price = 0;
    double cost_per_hour = 0;
    double co2_kg_per_litre = 0;
    Range reserve = {};
  };

  std::vector<SitePart> parts;  ///< The renewable sources, and then these three.
  [[nodiscard]] std::size_t battery() const { return parts.size() - 3; }
  [[nodiscard]] std::size_t inverter() const { return parts.size() - 2; }
  [[nodiscard]] std::size_t generator() const { return parts.size() - 1; }

  Cell cell;
  double inverter_efficiency = 1;
  Engine engine;
  std::vector<Appliance> appliances;
  Finance finance;
  double max_unserved = 0;  ///< A share of the mean load.
  std::vector<SiteCourse> courses;

  [[nodiscard]] bool has_generator() const { return parts[generator()].units.most > 0; }
  [[nodiscard]] double unit_kw(std::size_t part) const { return parts[part].unit_kw.value(); }
  [[nodiscard]] const Horizon& horizon() const { return courses.front().horizon; }
  /// How often the appliances' load repeats.
  [[nodiscard]] std::size_t day_steps() const {
    return appliances.empty() ? 1 : static_cast<std::size_t>(minutes_per_day / horizon().step_minutes);
  }
  [[nodiscard]] std::vector<double> appliance_day_kw(std::span<const int> starts) const;
  /// With the appliances, as if all the year were like this course.
  [[nodiscard]] double yearly_load_kwh(const SiteCourse& course) const;

  [[nodiscard]] std::vector<Variable> variables() const;
  [[nodiscard]] Sizing decode(std::span<const double> genes) const;
  [[nodiscard]] std::vector<double> encode(const Sizing& sizing) const;
};

[[nodiscard]] std::vector<Option> site_keys();
/// All but its courses and its limit on unserved energy.
[[nodiscard]] OffgridSite read_site(const Config& problem, const Horizon& horizon);
[[nodiscard]] SiteCourse read_site_course(const Config& problem, const ScenarioInfo& scenario, SeriesReader& reader);

}  // namespace gridfront::detail::problems::offgrid
