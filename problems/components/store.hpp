#pragma once

#include <string>

#include "gridfront/problems/components/curve.hpp"

namespace gridfront::detail::problems {

struct Range {
  double low = 0;
  double high = 0;
};

/// Charging or discharging, in positive numbers. Below the curve's first point the unit cannot run.
struct Mode {
  Curve level_by_kw;  ///< The level gained or lost in one step, by the power at the bus.
  Curve kw_by_level;

  Mode() = default;
  explicit Mode(Curve curve) : level_by_kw(std::move(curve)), kw_by_level(level_by_kw.inverse()) {}

  [[nodiscard]] double min_kw() const { return level_by_kw.first().x; }
  [[nodiscard]] double max_kw() const { return level_by_kw.last().x; }
};

/// Any storage unit, as repair and the kernel see it over steps of one length: a level between two bounds, which a
/// power at the bus moves along a curve. The level's unit is the store's own, such as kWh or m3.
struct Store {
  std::string name;
  Range levels;
  double initial = 0;
  double retention = 1;  ///< The share of the level that is left after a step.
  Mode charge;
  Mode discharge;
  double rated_discharge_kw = 0;  ///< Beyond this, discharge is a pulse.
  bool may_end_fuller = false;    ///< At a cycle's close; otherwise it must be back at `initial` exactly.
  double startup_cost = 0;
  double step_hours = 1;

  /// The configuration's names for what limits it, for messages.
  std::string floor_limit;
  std::string ceiling_limit;
  std::string level_unit;

  /// Whether its power cannot go smoothly to zero.
  [[nodiscard]] bool has_minimum() const { return charge.min_kw() > 0 || discharge.min_kw() > 0; }
  [[nodiscard]] bool can_pulse() const { return discharge.max_kw() > rated_discharge_kw; }
  [[nodiscard]] bool is_linear() const;
  [[nodiscard]] Range power_kw() const { return {-discharge.max_kw(), charge.max_kw()}; }

  /// The levels at which a cycle counts as closed.
  [[nodiscard]] Range closed_levels() const { return {initial, may_end_fuller ? levels.high : initial}; }
  [[nodiscard]] Range levels_after(bool closes_cycle) const { return closes_cycle ? closed_levels() : levels; }

  /// The change of level in a step at a power that the store can run at; positive is charging.
  [[nodiscard]] double level_change(double kw) const;

  /// Whether it can run at that power, or stand still there.
  [[nodiscard]] bool runs_at(double kw) const {
    return kw == 0 || (kw >= charge.min_kw() && kw <= charge.max_kw()) ||
           (-kw >= discharge.min_kw() && -kw <= discharge.max_kw());
  }
  /// The powers at which its curves begin, bend or end, and 0; rising.
  [[nodiscard]] std::vector<double> bends_kw() const;

  /// The energy that a unit of level gives at the bus, at rated power.
  [[nodiscard]] double kwh_per_level() const;
  [[nodiscard]] double usable_kwh() const { return (levels.high - levels.low) * kwh_per_level(); }
  /// At full charging and rated discharging power.
  [[nodiscard]] double round_trip_efficiency() const;

  /// Levels nearer than this are the same but for rounding.
  [[nodiscard]] double level_tolerance() const { return 1e-12 * levels.high; }
};

}  // namespace gridfront::detail::problems
