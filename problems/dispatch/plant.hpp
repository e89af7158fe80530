#pragma once

#include <vector>

#include "gridfront/problems/components/grid.hpp"
#include "gridfront/problems/components/renewables.hpp"
#include "gridfront/problems/components/storage.hpp"
#include "gridfront/problems/repair/fleet.hpp"

namespace gridfront::detail::problems::dispatch {

enum class Cycle { daily, annual, free };

/// A microgrid over its horizon, as its configuration describes it. Every series has a value a step.
struct Plant {
  Horizon horizon;
  std::vector<double> load_kw;
  std::vector<double> price;
  std::vector<Renewable> renewables;
  std::vector<double> renewable_kw;  ///< Their sum.
  std::vector<StorageUnit> storage;
  Grid grid;
  Cycle cycle = Cycle::annual;
  double upkeep_factor = 0.1;
  double value_of_lost_load = 10;

  [[nodiscard]] double net_load_kw(std::size_t step) const { return load_kw[step] - renewable_kw[step]; }
  /// Per kWh generated or discharged.
  [[nodiscard]] double upkeep(std::size_t step) const { return price[step] > 0 ? upkeep_factor * price[step] : 0; }
  /// A daily cycle also closes at the horizon's end, or a last part of a day could sell off the store.
  [[nodiscard]] bool closes_cycle(std::size_t step) const {
    return cycle != Cycle::free && (step + 1 == horizon.steps || (cycle == Cycle::daily && horizon.ends_day(step)));
  }
  [[nodiscard]] double energy_kwh(const std::vector<double>& power_kw) const;
  /// What the whole load would pay.
  [[nodiscard]] double sales() const;
};

[[nodiscard]] std::vector<Option> plant_options();
[[nodiscard]] Plant read_plant(const Config& problem, SeriesReader& reader);

/// The plant as repair sees it.
[[nodiscard]] Fleet make_fleet(const Plant& plant);

}  // namespace gridfront::detail::problems::dispatch
