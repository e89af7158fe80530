// What a microgrid's simulation gives to its economics: how much each component was used. It holds no prices of
// equipment, so the same usage can be priced in any way.
#pragma once

#include <vector>

namespace gridfront::detail::problems::microgrid {

/// Totals over one horizon, or their expected value for a year. `Amount` is double in a simulation, and Expression in
/// the exact model. A "kW-hour" is one kW of rating that runs for one hour, at any load.
template <class Amount>
struct Usage {
  struct Store {
    Amount throughput_kwh = 0;  ///< Charged plus discharged, at the bus.
    Amount charging_kw_hours = 0;
    Amount discharging_kw_hours = 0;
    Amount starts = 0;
    Amount worn_kwh = 0;       ///< The capacity times the share of its life that rainflow cycles have used.
    Amount shortfall_kwh = 0;  ///< By how much it ended emptier than it began, or 0.
  };

  struct Generator {
    Amount output_kwh = 0;
    Amount running_kw_hours = 0;
    Amount starts = 0;
  };

  std::vector<Store> stores;
  std::vector<Generator> generators;
  Amount import_kwh = 0;
  Amount export_kwh = 0;
  Amount import_cost = 0;  ///< For the energy. With a tariff, the exact model has the whole bill here.
  Amount demand_cost = 0;
  Amount fixed_cost = 0;  ///< With what a minimum charge adds.
  Amount export_income = 0;
  Amount import_co2_kg = 0;
  Amount unserved_kwh = 0;

  Usage(std::size_t store_count, std::size_t generator_count) : stores(store_count), generators(generator_count) {}

  /// Adds `weight` times another usage of the same site.
  void add(double weight, const Usage& other) {
    for (std::size_t i = 0; i < stores.size(); ++i) {
      for (const auto total : {&Store::throughput_kwh, &Store::charging_kw_hours, &Store::discharging_kw_hours,
                               &Store::starts, &Store::worn_kwh, &Store::shortfall_kwh})
        stores[i].*total += weight * other.stores[i].*total;
    }
    for (std::size_t i = 0; i < generators.size(); ++i) {
      for (const auto total : {&Generator::output_kwh, &Generator::running_kw_hours, &Generator::starts})
        generators[i].*total += weight * other.generators[i].*total;
    }
    for (const auto total : {&Usage::import_kwh, &Usage::export_kwh, &Usage::import_cost, &Usage::demand_cost,
                             &Usage::fixed_cost, &Usage::export_income, &Usage::import_co2_kg, &Usage::unserved_kwh})
      this->*total += weight * other.*total;
  }
};

/// The recorded operation of one design in one scenario. Every series has a value for each time step.
struct Operation {
  using Series = std::vector<double>;

  struct Store {
    double first_level_kwh = 0;  ///< This and `level_kwh` count from the lowest allowed state of charge.
    Series power_kw = {};        ///< Positive is charging.
    Series level_kwh = {};       ///< At the end of the step.
  };

  struct Generator {
    Series power_kw;
    Series running;  ///< The number of units.
  };

  Usage<double> usage;
  std::vector<Store> stores = {};
  std::vector<Generator> generators = {};
  Series inverter_kw = {};  ///< On the AC side, and positive from DC to AC. It is 0 without an inverter.
  Series import_kw = {};
  Series export_kw = {};
  Series curtailed_kw = {};  ///< Unused renewable output, and any surplus from a unit's minimum load.
  Series unserved_kw = {};
};

}  // namespace gridfront::detail::problems::microgrid
