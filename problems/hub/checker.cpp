#include "gridfront/problems/hub/checker.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridfront/problems/common/violation_log.hpp"

namespace gridfront::detail::problems::hub {
namespace {

/// One unit in one step.
struct RunningUnit {
  double outage_rate = 0;
  ByCarrier<double> output_kw = {};
  ByCarrier<double> reserve_kw = {};
};

using Corners = std::vector<ByCarrier<double>>;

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

/// The most of one carrier on the polygon's edge; if `holds_other`, where the other is as at the point.
double most_output_kw(const Corners& corners, const ByCarrier<double>& point, std::size_t own, bool holds_other) {
  const std::size_t other = 1 - own;
  double most_kw = point[own];
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const ByCarrier<double>& from = corners[i];
    const ByCarrier<double>& to = corners[(i + 1) % corners.size()];
    const double share = (point[other] - from[other]) / (to[other] - from[other]);
    const bool is_level_with_it = std::abs(from[other] - point[other]) <= 1e-9 * (from[own] + from[other]);
    if (!holds_other || is_level_with_it) most_kw = std::max(most_kw, from[own]);
    if (share >= -1e-9 && share <= 1 + 1e-9)
      most_kw = std::max(most_kw, std::lerp(from[own], to[own], std::clamp(share, 0.0, 1.0)));
  }
  return most_kw;
}

class DayCheck {
 public:
  DayCheck(const HubModel& hub, const HubDay& day, std::span<const double> units, const HubOperation& operation)
      : hub_(hub),
        day_(day),
        units_(units),
        operation_(operation),
        scale_kw_(std::ranges::max(day.load_kw[0]) + std::ranges::max(day.load_kw[1]) + 1) {
    for (std::size_t i = 0; i < hub.stores.size(); ++i)
      levels_kwh_.push_back(units[hub.store_part(i)] * hub.stores[i].cell.soc_initial *
                            hub.stores[i].cell.capacity_kwh);
    for (step_ = 0; step_ < day.horizon.steps; ++step_) check();
  }

  ViolationLog found;
  double cost_per_hour = 0;  ///< This and the next are means.
  double not_served_kw = 0;

 private:
  void limit(double excess, std::string_view who, std::string_view rule, std::string_view unit = "kW") {
    found.limit(excess, scale_kw_, who, rule, unit);
  }

  void check() {
    found.enter(day_.horizon, step_);
    running_.clear();
    fed_kw_ = bought_kw_ = {};
    for (std::size_t i = 0; i < hub_.store_part(0); ++i) check_producers(i);
    for (std::size_t i = 0; i < hub_.stores.size(); ++i) check_store(i);
    const auto steps = static_cast<double>(day_.horizon.steps);
    for (const Carrier carrier : carriers) {
      limit(day_.load_kw[carrier][step_] - fed_kw_[carrier], carrier_names[carrier], "falls short of its load");
      if (carrier == electricity || !hub_.may_dump_heat)
        limit(fed_kw_[carrier] - day_.load_kw[carrier][step_], carrier_names[carrier], "exceeds its load");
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
    const HubPart& part = hub_.part(index);
    const HubOperation::Part& own = operation_.parts[index];
    const double running = own.running[step_];
    found.limit(hub_.may_switch_off ? running - units_[index] : std::abs(running - units_[index]), 1, part.name,
                "runs other units than it may", "units");
    if (running == 0)
      return limit(std::abs(own.fed_kw[0][step_]) + std::abs(own.fed_kw[1][step_]), part.name, "gives without running");
    for (int count = 0; count < running; ++count) {
      RunningUnit& unit = running_.emplace_back(
          RunningUnit{part.outage_rate, {own.fed_kw[0][step_] / running, own.fed_kw[1][step_] / running}});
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
    fed_kw_[converter.carrier] += kw;
    bought_kw_[converter.carrier] += kw / converter.efficiency;
  }

  void check_chp(const Chp& chp, RunningUnit& unit) {
    Corners corners;
    for (const auto& [x, y] : chp.region.corners()) corners.push_back({x, y});
    limit(distance_outside(corners, unit.output_kw), chp.name, "leaves its polygon");
    const bool heat_is_dearer = hub_.value_of_lost_load[heat] > hub_.value_of_lost_load[electricity];
    for (const Carrier carrier : carriers) {
      unit.reserve_kw[carrier] = std::min(
          chp.ramp_kw[carrier], most_output_kw(corners, unit.output_kw, carrier, heat_is_dearer != (carrier == heat)) -
                                    unit.output_kw[carrier]);
      fed_kw_[carrier] += unit.output_kw[carrier];
    }
    const auto [a, b, c, d, e, f] = chp.fuel;
    const auto [power, warmth] = unit.output_kw;
    bought_kw_[heat] += a * power * power + b * power + c + d * warmth * warmth + e * warmth + f * power * warmth;
  }

  void check_store(std::size_t index) {
    const HubStore& store = hub_.stores[index];
    const Battery& cell = store.cell;
    const double units = units_[hub_.store_part(index)];
    const double kw = operation_.parts[hub_.store_part(index)].fed_kw[store.carrier][step_];
    double& level_kwh = levels_kwh_[index];
    fed_kw_[store.carrier] += kw;
    level_kwh -= day_.horizon.step_hours() * (kw > 0 ? kw / cell.discharge_efficiency : kw * cell.charge_efficiency);
    limit(std::abs(kw) - units * cell.power_kw, store.name, "runs above power_kw");
    limit(units * cell.soc_min * cell.capacity_kwh - level_kwh, store.name, "is below soc_min", "kWh");
    limit(level_kwh - units * cell.soc_max * cell.capacity_kwh, store.name, "is above soc_max", "kWh");
    if (day_.closes(step_))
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
  ByCarrier<double> fed_kw_ = {};
  ByCarrier<double> bought_kw_ = {};
};

}  // namespace

Audit check_hub(const HubModel& hub, std::span<const double> units, std::span<const HubOperation> operations) {
  Audit audit{{0, 0}, {0, 0}, {}};
  double discounted_years = 0;
  for (std::size_t year = 1; year <= hub.finance.project_years; ++year)
    discounted_years += std::pow(1 + hub.finance.interest_rate, -static_cast<double>(year));
  for (std::size_t i = 0; i < hub.part_count(); ++i) audit.objectives[0] += units[i] * hub.part(i).cost;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const HubDay& day = hub.days[i];
    DayCheck check(hub, day, units, operations[i]);
    check.found.move_to(audit.breaches, day.lead());
    audit.objectives[0] += discounted_years * 8760 * day.probability * check.cost_per_hour;
    audit.objectives[1] += 8760 * day.probability * check.not_served_kw;
    audit.magnitudes[1] +=
        8760 * day.probability * (std::ranges::max(day.load_kw[0]) + std::ranges::max(day.load_kw[1]));
  }
  audit.magnitudes[0] = std::abs(audit.objectives[0]);
  return audit;
}

}  // namespace gridfront::detail::problems::hub
