#include "gridfront/problems/dispatch/checker.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

namespace gridfront::testing {
namespace {

/// Two hours, with room on the grid for 300 kW of charging and 200 kW of discharging.
Plant two_hours(const StorageUnit& unit, Cycle cycle) {
  Plant plant;
  plant.horizon.steps = 2;
  plant.load_kw = {100, 100};
  plant.renewable_kw = {50, 50};
  plant.price = plant.grid.import_price = plant.grid.export_price = {1, 1};
  plant.grid.import_limit_kw = 350;
  plant.grid.export_limit_kw = 100;
  plant.storage = {unit};
  plant.cycle = cycle;
  return plant;
}

/// The breaches without their times, joined.
std::string violations(const StorageUnit& unit, const std::vector<double>& power_kw, Cycle cycle = Cycle::free) {
  std::string joined;
  for (const std::string& breach : check_schedule(two_hours(unit, cycle), {power_kw}).violations) {
    joined += breach.substr(0, breach.find(" (")) + ";";
  }
  return joined;
}

TEST_CASE("checker: each limit of a battery and of the grid is found with its step and excess") {
  const StorageUnit small{
      "b", Battery{.capacity_kwh = 100, .power_kw = 30, .soc_min = 0.1, .soc_max = 0.9, .soc_initial = 0.5}};
  CHECK(violations(small, {30, -30}, Cycle::annual).empty());
  CHECK(violations(small, {31, 0}) == "b charges above power_kw by 1 kW, first in step 1;");
  CHECK(violations(small, {0, -32}) == "b discharges above its power limit by 2 kW, first in step 2;");
  CHECK(violations(small, {30, 13}) == "b is above soc_max by 3 kWh, first in step 2;");
  CHECK(violations(small, {-30, -14}) == "b is below soc_min by 4 kWh, first in step 2;");
  CHECK(violations(small, {5, 0}, Cycle::annual) == "b misses its cycle by 5 kWh, first in step 2;");
  CHECK(violations(small, {-0.001, 0}, Cycle::daily) == "b misses its cycle by 0.001 kWh, first in step 2;");
  CHECK_THAT(violations(small, {std::nan(""), 0}), ContainsSubstring("b is below soc_min by"));

  const StorageUnit large{"b", Battery{.capacity_kwh = 9000, .power_kw = 900, .soc_initial = 0.5}};
  CHECK(violations(large, {300, -200}).empty());
  CHECK(violations(large, {306, 0}) == "storage charges beyond the import limit by 6 kW, first in step 1;");
  CHECK(violations(large, {0, -207}) == "storage discharges beyond the export limit by 7 kW, first in step 2;");
}

TEST_CASE("checker: each limit of pumped storage is found with its step and excess") {
  const auto lake = [](Reservoir upper, Reservoir lower) {
    const Curve machine({{100, 10}, {300, 30}});
    return StorageUnit{"h", PumpedStorage{upper, lower, machine, machine}};
  };
  const Reservoir roomy{0, 9000, 4000};
  const Reservoir tight{400, 600, 500};
  CHECK(violations(lake(roomy, roomy), {30, -10}, Cycle::annual).empty());
  CHECK(violations(lake(roomy, roomy), {10, -30}, Cycle::annual) == "h misses its cycle by 200 m3, first in step 2;");
  CHECK(violations(lake(roomy, roomy), {0, 4}) == "h runs below its minimum flow by 6 kW, first in step 2;");
  CHECK(violations(lake(roomy, roomy), {-31, 0}) == "h runs above its greatest flow by 1 kW, first in step 1;");
  CHECK(violations(lake(tight, roomy), {12, 0}) == "h is above upper.max by 20 m3, first in step 1;");
  CHECK(violations(lake(tight, {0, 2e12, 1e12}), {12, 0}) == "h is above upper.max by 20 m3, first in step 1;");
  CHECK(violations(lake(tight, roomy), {-12, 0}) == "h is below upper.min by 20 m3, first in step 1;");
  CHECK(violations(lake(roomy, tight), {12, 0}) == "h is below lower.min by 20 m3, first in step 1;");
  CHECK(violations(lake(roomy, tight), {-12, 0}) == "h is above lower.max by 20 m3, first in step 1;");
}

}  // namespace
}  // namespace gridfront::testing
