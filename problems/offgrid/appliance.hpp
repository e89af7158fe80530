#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems::offgrid {

inline constexpr int slots_per_day = 96;
inline constexpr Minute slot_minutes = 15;

/// A load that runs once a day, unbroken. Slots are quarter-hours from 1; those past 96 are the next morning's.
struct Appliance {
  std::string name;
  double power_kw = 0;
  int slots = 1;
  int first_start = 1;  ///< The starts that the search may choose from.
  int last_start = 1;
  int usual_start = 1;  ///< Without demand response.

  [[nodiscard]] double kwh_per_day() const { return power_kw * slots * slot_minutes / minutes_per_hour; }
  /// Adds its mean power in each step of a day that begins when the horizon does.
  void add_run(int start, const Horizon& horizon, std::span<double> day_kw) const;
};

/// Declares `appliances` and `demand_response`.
[[nodiscard]] std::vector<Option> appliance_keys();
[[nodiscard]] std::vector<Appliance> read_appliances(const Config& problem, const Horizon& horizon);

/// "21:00".
[[nodiscard]] std::string start_time_of(int slot);

}  // namespace gridfront::detail::problems::offgrid
