#pragma once

#include <array>
#include <string>
#include <vector>

#include "gridfront/problems/components/battery.hpp"
#include "gridfront/problems/components/chp.hpp"
#include "gridfront/problems/components/unit_range.hpp"

namespace gridfront::detail::problems::hub {

enum Carrier : std::size_t { electricity, heat };
inline constexpr std::array carriers = {electricity, heat};
inline constexpr std::array carrier_names = {"electricity", "heat"};

template <class Value>
using ByCarrier = std::array<Value, 2>;

/// One type of unit, of which several may be bought. Those that run share their output equally.
struct HubPart {
  std::string name;
  UnitRange units;
  double cost = 0;
  double outage_rate = 0;
  ByCarrier<double> ramp_kw = {};  ///< The most reserve that one unit gives.
};

/// A transformer, which is fed from the grid, or a furnace, which burns gas.
struct Converter : HubPart {
  Carrier carrier = electricity;
  double efficiency = 1;
  Range output_kw;
};

struct Chp : HubPart {
  ChpRegion region;
  ChpFuel fuel;

  [[nodiscard]] Range output_kw(Carrier carrier) const {
    return carrier == electricity ? region.electric_kw() : region.heat_kw();
  }
};

struct HubStore : HubPart {
  Carrier carrier = electricity;
  Battery cell;

  [[nodiscard]] double usable_kwh() const { return (cell.soc_max - cell.soc_min) * cell.capacity_kwh; }
  [[nodiscard]] double first_level_kwh() const { return (cell.soc_initial - cell.soc_min) * cell.capacity_kwh; }
};

/// All that a hub may buy. Its parts count in this order, and the converters from the most efficient.
struct HubEquipment {
  std::vector<Converter> converters;
  std::vector<Chp> chps;
  std::vector<HubStore> stores;

  [[nodiscard]] std::size_t chp_part(std::size_t index) const { return converters.size() + index; }
  [[nodiscard]] std::size_t store_part(std::size_t index) const { return chp_part(chps.size()) + index; }
  [[nodiscard]] std::size_t part_count() const { return store_part(stores.size()); }
  [[nodiscard]] const HubPart& part(std::size_t index) const;
};

/// Declares `equipment`.
[[nodiscard]] Option equipment_option();
/// Leaves out the types of which none may be bought.
[[nodiscard]] HubEquipment read_equipment(const Config& equipment);

}  // namespace gridfront::detail::problems::hub
