// The equipment that an energy hub may buy to supply electricity and heat: converters, combined heat and power (CHP)
// units, and stores.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "gridfront/problems/components/battery.hpp"
#include "gridfront/problems/components/chp.hpp"
#include "gridfront/problems/components/unit_range.hpp"

namespace gridfront::detail::problems::hub {

/// The two forms of energy that the hub supplies.
enum Carrier : std::size_t { electricity, heat };
inline constexpr std::array carriers = {electricity, heat};
inline constexpr std::array carrier_names = {"electricity", "heat"};

/// One value for each carrier, indexed by Carrier.
template <class Value>
using ByCarrier = std::array<Value, 2>;

/// One type of equipment, of which several identical units may be bought. The running units share their output equally.
struct UnitType {
  std::string name;
  UnitRange units;         ///< How many units may be bought.
  double cost = 0;         ///< The investment for one unit.
  double outage_rate = 0;  ///< The probability that a unit fails in any one step.
  /// The most by which one unit can raise its output when another fails. This caps the reserve that it provides.
  ByCarrier<double> ramp_kw = {};
};

/// Equipment with one output: a transformer makes electricity from the grid, and a furnace makes heat from gas.
struct Converter : UnitType {
  Carrier carrier = electricity;
  double efficiency = 1;
  Range output_kw;  ///< The limits of one running unit.
};

/// A CHP unit, which burns gas to make both carriers. `region` is the polygon of outputs at which one unit can run.
struct Chp : UnitType {
  ChpRegion region;
  ChpFuel fuel;

  [[nodiscard]] Range output_kw(Carrier carrier) const {
    return carrier == electricity ? region.electric_kw() : region.heat_kw();
  }
};

/// An electric or thermal store. Both are modelled as a battery.
struct HubStore : UnitType {
  Carrier carrier = electricity;
  Battery cell;  ///< The parameters of one unit.

  /// One unit's energy between its lowest and highest state of charge.
  [[nodiscard]] double usable_kwh() const { return (cell.soc_max - cell.soc_min) * cell.capacity_kwh; }
  /// One unit's energy above `soc_min` at the start and the end of each day.
  [[nodiscard]] double initial_level_kwh() const { return (cell.soc_initial - cell.soc_min) * cell.capacity_kwh; }
};

/// All types of equipment that a hub may buy. A type index runs through the converters, then the CHP types and then the
/// stores. So chp_index(0) is the number of converters, and store_index(0) is the number of types that produce energy.
struct HubEquipment {
  std::vector<Converter> converters;  ///< Sorted from the most efficient to the least.
  std::vector<Chp> chps;
  std::vector<HubStore> stores;

  /// The type index of `chps[index]`.
  [[nodiscard]] std::size_t chp_index(std::size_t index) const { return converters.size() + index; }
  /// The type index of `stores[index]`.
  [[nodiscard]] std::size_t store_index(std::size_t index) const { return chp_index(chps.size()) + index; }
  [[nodiscard]] std::size_t type_count() const { return store_index(stores.size()); }
  [[nodiscard]] const UnitType& type(std::size_t index) const;
};

/// Declares the configuration key `equipment`.
[[nodiscard]] Option equipment_option();
/// Reads the key `equipment`, leaving out each type whose maximum number of units is 0.
[[nodiscard]] HubEquipment read_equipment(const Config& equipment);

}  // namespace gridfront::detail::problems::hub
