#include "gridfront/problems/hub/checker.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridfront/problems/common/violation_log.hpp"

namespace gridfront::detail::problems::hub {
namespace {

/// The state of one running unit in one step.
struct RunningUnit {
  double outage_rate = 0;
  ByCarrier<double> output_kw = {};
  ByCarrier<double> reserve_kw = {};
};

using Corners = std::vector<ByCarrier<double>>;

/// The distance from a point to a convex polygon whose corners run anticlockwise, or 0 if the point is inside.
double distance_outside(const Corners& corners, const ByCarrier<double>& point) {
  bool is_inside = corners.size() > 2;
  double nearest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto [x, y] = corners[i];
    const double along_x = corners[(i + 1) % corners.size()][0] - x;
    const double along_y = corners[(i + 1) % corners.size()][1] - y;
    is_inside = is_inside && along_x * (point[1] - y) > along_y * (point[0] - x);
    const double share = std::clamp(
        (along_x * (point[0] - x) + along_y * (point[1] - y)) / (along_x * along_x + along_y * along_y), 0.0, 1.0);
    nearest = std::min(nearest, std::hypot(x + share * along_x - point[0], y + share * along_y - point[1]));
  }
  return is_inside ? 0 : nearest;
}

/// The largest output of the carrier `own` within the polygon. If `holds_other`, the other carrier's output must stay
/// as it is at `point`.
double max_output_kw(const Corners& corners, const ByCarrier<double>& point, std::size_t own, bool holds_other) {
  // A relative allowance for rounding error, so that a point level with a corner still meets the edges there.
  constexpr double corner_tolerance = 1e-9;
  const std::size_t other = 1 - own;
  double max_kw = point[own];
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const ByCarrier<double>& from = corners[i];
    const ByCarrier<double>& to = corners[(i + 1) % corners.size()];
    const double share = (point[other] - from[other]) / (to[other] - from[other]);
    const bool is_level_with_corner =
        std::abs(from[other] - point[other]) <= corner_tolerance * (from[own] + from[other]);
    if (!holds_other || is_level_with_corner) max_kw = std::max(max_kw, from[own]);
    if (share >= -corner_tolerance && share <= 1 + corner_tolerance)
      max_kw = std::max(max_kw, std::lerp(from[own], to[own], std::clamp(share, 0.0, 1.0)));
  }
  return max_kw;
}

/// Checks one representative day on construction, and leaves the results in its public members.
class DayCheck {
 public:
  DayCheck(const HubModel& hub, const HubDay& day, std::span<const double> units, const HubOperation& operation)
      : hub_(hub),
        day_(day),
        units_(units),
        operation_(operation),
        scale_kw_(std::ranges::max(day.load_kw[0]) + std::ranges::max(day.load_kw[1]) + 1) {
    for (std::size_t i = 0; i < hub.stores.size(); ++i)
      levels_kwh_.push_back(units[hub.store_index(i)] * hub.stores[i].cell.soc_initial *
                            hub.stores[i].cell.capacity_kwh);
    for (step_ = 0; step_ < day.horizon.steps; ++step_) check();
  }

  ViolationLog violations;
  double cost_per_hour = 0;  ///< The mean over the steps.
  double not_served_kw = 0;  ///< The mean over the steps.

 private:
  void limit(double excess, std::string_view who, std::string_view rule, std::string_view unit = "kW") {
    violations.limit(excess, scale_kw_, who, rule, unit);
  }

  void check() {
    violations.enter(day_.horizon, step_);
    running_.clear();
    supply_kw_ = bought_kw_ = {};
    for (std::size_t i = 0; i < hub_.store_index(0); ++i) check_producers(i);
    for (std::size_t i = 0; i < hub_.stores.size(); ++i) check_store(i);
    const auto steps = static_cast<double>(day_.horizon.steps);
    for (const Carrier carrier : carriers) {
      limit(day_.load_kw[carrier][step_] - supply_kw_[carrier], carrier_names[carrier], "falls short of its load");
      if (carrier == electricity || !hub_.may_dump_heat)
        limit(supply_kw_[carrier] - day_.load_kw[carrier][step_], carrier_names[carrier], "exceeds its load");
      double lost_kw = 0;
      for (const RunningUnit& failed : running_) {
        double short_kw = failed.output_kw[carrier];
        for (const RunningUnit& other : running_) short_kw -= &other == &failed ? 0 : other.reserve_kw[carrier];
        lost_kw += failed.outage_rate * std::max(0.0, short_kw);
      }
      cost_per_hour +=
          (day_.price[carrier][step_] * bought_kw_[carrier] + hub_.value_of_lost_load[carrier] * lost_kw) / steps;
      not_served_kw += lost_kw / steps;
    }
  }

  void check_producers(std::size_t index) {
    const UnitType& type = hub_.type(index);
    const HubOperation::TypeOperation& own = operation_.types[index];
    const double running = own.running[step_];
    violations.limit(hub_.may_switch_off ? running - units_[index] : std::abs(running - units_[index]), 1, type.name,
                     "runs other units than it may", "units");
    if (running == 0)
      return limit(std::abs(own.supply_kw[0][step_]) + std::abs(own.supply_kw[1][step_]), type.name,
                   "gives without running");
    for (int count = 0; count < running; ++count) {
      RunningUnit& unit = running_.emplace_back(
          RunningUnit{type.outage_rate, {own.supply_kw[0][step_] / running, own.supply_kw[1][step_] / running}});
      if (index < hub_.converters.size()) {
        check_converter(hub_.converters[index], unit);
      } else {
        check_chp(hub_.chps[index - hub_.converters.size()], unit);
      }
    }
  }

  void check_converter(const Converter& converter, RunningUnit& unit) {
    const double kw = unit.output_kw[converter.carrier];
    limit(kw - converter.output_kw.high, converter.name, "runs above max_kw");
    limit(converter.output_kw.low - kw, converter.name, "runs below min_kw");
    unit.reserve_kw[converter.carrier] =
        std::clamp(converter.output_kw.high - kw, 0.0, converter.ramp_kw[converter.carrier]);
    supply_kw_[converter.carrier] += kw;
    bought_kw_[converter.carrier] += kw / converter.efficiency;
  }

  void check_chp(const Chp& chp, RunningUnit& unit) {
    Corners corners;
    for (const auto& [x, y] : chp.region.corners()) corners.push_back({x, y});
    limit(distance_outside(corners, unit.output_kw), chp.name, "leaves its polygon");
    const bool heat_has_priority = hub_.value_of_lost_load[heat] > hub_.value_of_lost_load[electricity];
    for (const Carrier carrier : carriers) {
      unit.reserve_kw[carrier] = std::min(chp.ramp_kw[carrier], max_output_kw(corners, unit.output_kw, carrier,
                                                                              heat_has_priority != (carrier == heat)) -
                                                                    unit.output_kw[carrier]);
      supply_kw_[carrier] += unit.output_kw[carrier];
    }
    const auto [a, b, c, d, e, f] = chp.fuel;
    const auto [electric_kw, heat_kw] = unit.output_kw;
    bought_kw_[heat] += a * electric_kw * electric_kw + b * electric_kw + c + d * heat_kw * heat_kw + e * heat_kw +
                        f * electric_kw * heat_kw;
  }

  void check_store(std::size_t index) {
    const HubStore& store = hub_.stores[index];
    const Battery& cell = store.cell;
    const double units = units_[hub_.store_index(index)];
    const double kw = operation_.types[hub_.store_index(index)].supply_kw[store.carrier][step_];
    double& level_kwh = levels_kwh_[index];
    supply_kw_[store.carrier] += kw;
    level_kwh -= day_.horizon.step_hours() * (kw > 0 ? kw / cell.discharge_efficiency : kw * cell.charge_efficiency);
    limit(std::abs(kw) - units * cell.power_kw, store.name, "runs above power_kw");
    limit(units * cell.soc_min * cell.capacity_kwh - level_kwh, store.name, "is below soc_min", "kWh");
    limit(level_kwh - units * cell.soc_max * cell.capacity_kwh, store.name, "is above soc_max", "kWh");
    if (day_.ends_cycle(step_))
      limit(std::abs(level_kwh - units * cell.soc_initial * cell.capacity_kwh), store.name, "misses its cycle", "kWh");
  }

  const HubModel& hub_;
  const HubDay& day_;
  std::span<const double> units_;
  const HubOperation& operation_;
  double scale_kw_;
  std::size_t step_ = 0;
  std::vector<double> levels_kwh_;
  std::vector<RunningUnit> running_;
  ByCarrier<double> supply_kw_ = {};
  ByCarrier<double> bought_kw_ = {};
};

}  // namespace

Audit check_hub(const HubModel& hub, std::span<const double> units, std::span<const HubOperation> operations) {
  constexpr int yearly_hours = 8760;
  Audit audit{{0, 0}, {0, 0}, {}};
  double discounted_years = 0;
  for (std::size_t year = 1; year <= hub.finance.project_years; ++year)
    discounted_years += std::pow(1 + hub.finance.interest_rate, -static_cast<double>(year));
  for (std::size_t i = 0; i < hub.type_count(); ++i) audit.objectives[0] += units[i] * hub.type(i).cost;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const HubDay& day = hub.days[i];
    DayCheck check(hub, day, units, operations[i]);
    check.violations.move_to(audit.breaches, day.lead());
    audit.objectives[0] += discounted_years * yearly_hours * day.probability * check.cost_per_hour;
    audit.objectives[1] += yearly_hours * day.probability * check.not_served_kw;
    audit.magnitudes[1] +=
        yearly_hours * day.probability * (std::ranges::max(day.load_kw[0]) + std::ranges::max(day.load_kw[1]));
  }
  audit.magnitudes[0] = std::abs(audit.objectives[0]);
  return audit;
}

}  // namespace gridfront::detail::problems::hub
