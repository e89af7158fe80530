#pragma once

#include <string>
#include <variant>
#include <vector>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/components/battery.hpp"
#include "gridfront/problems/components/pumped.hpp"

namespace gridfront {

struct StorageUnit {
  std::string name;
  std::variant<Battery, PumpedStorage> design;
};

/// Declares `storage`: units of any type, by name.
[[nodiscard]] Option storage_option();
[[nodiscard]] std::vector<StorageUnit> read_storage(const Config& units, Inputs& inputs);

[[nodiscard]] std::vector<Store> make_stores(const std::vector<StorageUnit>& units, double step_hours);

}  // namespace gridfront
