#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/components/costs.hpp"
#include "gridfront/problems/components/grid.hpp"
#include "gridfront/problems/components/renewables.hpp"
#include "gridfront/problems/components/store.hpp"
#include "gridfront/problems/expansion/network.hpp"
#include "gridfront/problems/expansion/technology.hpp"

namespace gridfront::detail::problems::expansion {

struct Generator {
  std::string name;
  std::size_t bus = 0;
  double min_kw = 0;
  double max_kw = 0;
  double cost_per_kwh = 0;
  double ramp_kw = 0;  ///< From one hour to the next; at most max_kw.
  std::size_t min_up_hours = 1;
  std::size_t min_down_hours = 1;

  /// One that can run at nothing never needs to stop.
  [[nodiscard]] bool commits() const { return min_kw > 0; }
  [[nodiscard]] bool is_slow() const { return ramp_kw < max_kw; }
  /// The most in its first hour, and in its last.
  [[nodiscard]] double start_kw() const { return std::max(min_kw, ramp_kw); }
};

/// The series of one scenario, by the hour.
struct GridCourse : ScenarioInfo {
  struct Load {
    std::string name;
    std::size_t bus = 0;
    double critical = 0;  ///< The share that may never be shed.
    std::vector<double> power_kw;
  };
  struct Source : Renewable {
    std::size_t bus = 0;
  };

  Horizon horizon;
  std::vector<Load> loads;
  std::vector<Source> sources;
  Grid grid;
  double peak_load_kw = 0;  ///< The sum of the loads' peaks.
  double ample_kw = 0;      ///< More than any sum of its powers in a step, to stand in for a grid without limit.

  /// What an amount in this course adds to a year's cycles of a battery: representative days share one year, and any
  /// other scenario is a year of its own.
  [[nodiscard]] double wear_weight() const { return (shares_year() ? probability : 1) * yearly_weight({}, horizon); }
  [[nodiscard]] bool shares_year() const { return repeats != 1; }

  [[nodiscard]] double import_kw() const { return std::min(grid.import_limit_kw, ample_kw); }
  [[nodiscard]] double export_kw(std::size_t step) const { return std::min(grid.export_room_kw(step), ample_kw); }
};

/// A network with its plant, and the batteries that may be added to it.
struct Microgrid {
  /// A technology at a bus; there is at most one battery of each.
  struct BatterySite {
    std::size_t technology = 0;
    std::size_t bus = 0;
  };

  Network network;
  std::vector<Generator> generators;
  std::vector<Technology> technologies;
  std::vector<std::size_t> battery_buses;
  double max_power_kw = 0;
  Range hours;  ///< A battery's energy over its power.
  double budget = std::numeric_limits<double>::infinity();
  bool keeps_cycle_life = true;
  Finance finance;
  double value_of_lost_load = 0;
  double outage_chance = 0;  ///< That the grid is gone in any one hour.
  std::vector<GridCourse> courses;

  [[nodiscard]] std::vector<BatterySite> places() const;
  /// "nas at 3".
  [[nodiscard]] std::string name_of(const BatterySite& place) const;
  /// Cycles a year.
  [[nodiscard]] double cycle_budget(const Technology::Depth& depth) const {
    return keeps_cycle_life ? depth.cycle_life / static_cast<double>(finance.project_years)
                            : std::numeric_limits<double>::infinity();
  }
  [[nodiscard]] std::size_t steps_each() const { return courses.front().horizon.steps; }
  /// Over all courses.
  [[nodiscard]] std::size_t steps() const { return courses.size() * steps_each(); }
};

[[nodiscard]] std::vector<Option> microgrid_keys();
/// All but its courses.
[[nodiscard]] Microgrid read_microgrid(const Config& problem, Inputs& inputs);
[[nodiscard]] GridCourse read_grid_course(const Config& problem, const Microgrid& microgrid,
                                          const ScenarioInfo& scenario, SeriesReader& reader);

}  // namespace gridfront::detail::problems::expansion
