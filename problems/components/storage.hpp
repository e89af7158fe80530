#pragma once

#include <string>
#include <variant>
#include <vector>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/components/battery.hpp"
#include "gridfront/problems/components/pumped.hpp"

namespace gridfront::detail::problems {

struct StorageUnit {
  std::string name;
  std::variant<Battery, PumpedStorage> design;

  /// In kWh, or in m3 of the upper reservoir.
  [[nodiscard]] double full_level() const {
    const auto* battery = std::get_if<Battery>(&design);
    return battery != nullptr ? battery->capacity_kwh : std::get<PumpedStorage>(design).upper.max_m3;
  }
};

/// Declares `storage`: units of any type, by name, each with a problem's own further keys.
[[nodiscard]] Option storage_option(const std::vector<Option>& more_keys = {});
[[nodiscard]] std::vector<StorageUnit> read_storage(const Config& units, Inputs& inputs);

[[nodiscard]] std::vector<Store> make_stores(const std::vector<StorageUnit>& units, double step_hours);

}  // namespace gridfront::detail::problems
