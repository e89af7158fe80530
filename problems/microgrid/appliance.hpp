// Shiftable appliances of the `microgrid` sizing problem: loads whose daily start time the search may choose (demand
// response). Times are given in slots, which are quarter-hours numbered from 1 (00:00 to 00:15) to 96.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems::microgrid {

inline constexpr int slots_per_day = 96;
inline constexpr Minute slot_minutes = 15;

/// A load that runs once a day at constant power, without interruption. Slots above 96 belong to the next morning.
struct Appliance {
  std::string name;
  double power_kw = 0;
  int slots = 1;        ///< The duration of a run.
  int first_start = 1;  ///< The earliest slot in which the search may start it.
  int last_start = 1;   ///< The latest slot in which the search may start it.
  int usual_start = 1;  ///< The slot in which it starts without demand response.

  [[nodiscard]] double kwh_per_day() const { return power_kw * slots * slot_minutes / minutes_per_hour; }
  /// Adds the mean power of a run that begins in slot `start` to each time step of `day_kw`. `day_kw` covers 24 hours
  /// from the time of day at which the horizon begins, and a run that passes its end wraps around.
  void add_run(int start, const Horizon& horizon, std::span<double> day_kw) const;
};

/// Declares the configuration keys `appliances` and `demand_response`.
[[nodiscard]] std::vector<Option> appliance_keys();
[[nodiscard]] std::vector<Appliance> read_appliances(const Config& problem, const Horizon& horizon);

/// The time of day at which a slot begins, such as "21:00" for slot 85.
[[nodiscard]] std::string start_time_of(int slot);

}  // namespace gridfront::detail::problems::microgrid
