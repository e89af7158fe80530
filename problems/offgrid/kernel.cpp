#include "gridfront/problems/offgrid/kernel.hpp"

#include <functional>
#include <utility>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/problems/offgrid/kernel.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/problems/repair/sized-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::offgrid::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

namespace {

/// A battery that ends within this share of its usable energy below its initial level still counts as cyclic. The value
/// allows for rounding error in the level.
constexpr double cyclic_level_tolerance = 1e-12;
/// Subtracted before the number of running generators is rounded up, so that rounding error starts no extra unit.
constexpr double generator_count_tolerance = 1e-12;

/// The ratings and state of one SIMD vector of designs. The alignment is explicit because GCC aligns a vector type only
/// in code that is compiled for that vector's instruction set.
struct alignas(64) SiteLanes {
  SizedStore battery;
  Vec inverter_kw;
  Vec generators;  ///< The number of units installed.
  Vec reserve_kwh;
  Vec level_kwh;    ///< The stored energy above soc_min.
  Vec unserved_kw;  ///< Summed over the steps so far, as are generator_kw and running.
  Vec generator_kw;
  Vec running;
};

/// The result of dispatching one time step. The signs are those of SiteOperation.
struct SiteFlows {
  Vec battery_kw;
  Vec inverter_kw;
  Vec generator_kw;
  Vec running;
  Vec dumped_kw;
  Vec unserved_kw;
};

/// Simulates up to Lanes::capacity designs in one scenario. A group is the designs that share one SIMD vector.
class SiteSimulation {
 public:
  SiteSimulation(const OffgridSite& site, const SiteScenario& scenario, std::span<const Sizing> sizings)
      : site_(site),
        scenario_(scenario),
        efficiency_(site.inverter_efficiency),
        inverse_efficiency_(1 / efficiency_),
        generator_kw_(site.unit_kw(site.generator_index())),
        inverse_generator_kw_(1 / generator_kw_),
        groups_((sizings.size() + lane_count - 1) / lane_count),
        source_units_(scenario.sources.size()),
        appliances_kw_(site.day_steps()) {
    for (std::size_t i = 0; i < sizings.size(); ++i) {
      const std::vector<double> day_kw = site.appliance_day_kw(sizings[i].starts);
      for (std::size_t step = 0; step < day_kw.size(); ++step) appliances_kw_[step].values[i] = day_kw[step];
      for (std::size_t source = 0; source < source_units_.size(); ++source)
        source_units_[source].values[i] = sizings[i].units[source];
    }
    for (std::size_t group = 0; group < groups_.size(); ++group)
      groups_[group] = initial_lanes(sizings.subspan(group * lane_count));
  }

  /// Writes the totals of each design. If `operation` is not null, it receives the time series of the first design.
  void run(std::span<SiteTotals<double>> totals, SiteOperation* operation) {
    if (!site_.battery_spec.soc_initial) find_cyclic_level();
    const std::vector<SiteLanes> start = groups_;
    simulate_horizon(operation);
    if (!site_.battery_spec.soc_initial && site_.has_generator()) rerun_from_final_level(start, operation);
    const double hours = scenario_.horizon.step_hours();
    for (std::size_t i = 0; i < totals.size(); ++i) {
      const SiteLanes& lanes = groups_[i / lane_count];
      const std::size_t lane = i % lane_count;
      totals[i] = {hours * unpack(lanes.unserved_kw)[lane], hours * unpack(lanes.generator_kw)[lane],
                   hours * unpack(lanes.running)[lane]};
    }
  }

 private:
  [[nodiscard]] SiteLanes initial_lanes(std::span<const Sizing> sizings) const {
    const OffgridSite::BatterySpec& battery_spec = site_.battery_spec;
    const double hours = scenario_.horizon.step_hours();
    const Vec battery_units = units_of(sizings, site_.battery_index());
    const Vec usable_kwh = battery_units * splat(battery_spec.usable_kwh());
    return {
        SizedStore::of(battery_units * splat(site_.unit_kw(site_.battery_index())), usable_kwh,
                       splat(hours * battery_spec.charge_efficiency), splat(hours / battery_spec.discharge_efficiency)),
        units_of(sizings, site_.inverter_index()) * splat(site_.unit_kw(site_.inverter_index())),
        units_of(sizings, site_.generator_index()),
        usable_kwh * gather(sizings, std::mem_fn(&Sizing::reserve)),
        battery_units * splat((battery_spec.soc_initial.value_or(battery_spec.soc_min) - battery_spec.soc_min) *
                              battery_spec.capacity_kwh),
        zero(),
        zero(),
        zero()};
  }

  static Vec units_of(std::span<const Sizing> sizings, std::size_t part) {
    return gather(sizings, [part](const Sizing& sizing) { return sizing.units[part]; });
  }

  [[nodiscard]] HWY_INLINE Vec renewable_kw(std::size_t step, std::size_t group) const {
    Vec sum = zero();
    for (std::size_t source = 0; source < source_units_.size(); ++source)
      sum = sum + source_units_[source].at(group * lane_count) * splat(scenario_.sources[source].power_kw[step]);
    return sum;
  }

  [[nodiscard]] HWY_INLINE Vec load_kw(std::size_t step, const Lanes& appliances_kw, std::size_t group) const {
    return splat(scenario_.load_kw[step]) + appliances_kw.at(group * lane_count);
  }

  /// Sets each level to the one at which the battery, without a generator, ends the horizon as it began. The final
  /// level is then clamp(initial + drift, low, high), where drift is the sum of the level changes if the battery were
  /// never full or empty. The fixed point is `high`, the final level of a battery that starts full, if drift >= 0, and
  /// otherwise `low`, the final level of one that starts empty.
  void find_cyclic_level() {
    Lanes from_empty;
    Lanes drift;
    for (SiteLanes& lanes : groups_) lanes.level_kwh = lanes.battery.usable_kwh;
    for (std::size_t step = 0; step < scenario_.horizon.steps; ++step) {
      const Lanes& appliances_kw = appliances_kw_[step % appliances_kw_.size()];
      for (std::size_t group = 0; group < groups_.size(); ++group) {
        SiteLanes& lanes = groups_[group];
        const Vec drawn_kw =
            hn::Min(load_kw(step, appliances_kw, group), lanes.inverter_kw) * splat(inverse_efficiency_);
        const Vec kw =
            clamp(renewable_kw(step, group) - drawn_kw, hn::Neg(lanes.battery.power_kw), lanes.battery.power_kw);
        lanes.level_kwh = lanes.battery.after(lanes.level_kwh, kw);
        from_empty.set(group * lane_count, lanes.battery.after(from_empty.at(group * lane_count), kw));
        drift.add(group * lane_count, lanes.battery.level_change(kw));
      }
    }
    for (std::size_t group = 0; group < groups_.size(); ++group)
      groups_[group].level_kwh = hn::IfThenElse(drift.at(group * lane_count) < zero(),
                                                from_empty.at(group * lane_count), groups_[group].level_kwh);
  }

  /// A generator can only raise the level, so the first pass ends at least as full as it began, but may have burnt fuel
  /// to end fuller. A second pass that starts from that final level saves the fuel. A design keeps the second pass only
  /// if it too ends at least as full as it began, which a generator's minimum load can prevent.
  void rerun_from_final_level(const std::vector<SiteLanes>& start, SiteOperation* operation) {
    const std::vector<SiteLanes> first = std::exchange(groups_, start);
    bool ended_fuller = false;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      groups_[group].level_kwh = first[group].level_kwh;
      ended_fuller = ended_fuller || any(first[group].level_kwh != start[group].level_kwh);
    }
    if (!ended_fuller) {
      groups_ = first;
      return;
    }
    SiteOperation second;
    simulate_horizon(operation != nullptr ? &second : nullptr);
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      SiteLanes& lanes = groups_[group];
      const Mask is_cyclic =
          lanes.level_kwh >= first[group].level_kwh - splat(cyclic_level_tolerance) * lanes.battery.usable_kwh;
      lanes.unserved_kw = hn::IfThenElse(is_cyclic, lanes.unserved_kw, first[group].unserved_kw);
      lanes.generator_kw = hn::IfThenElse(is_cyclic, lanes.generator_kw, first[group].generator_kw);
      lanes.running = hn::IfThenElse(is_cyclic, lanes.running, first[group].running);
      if (operation != nullptr && group == 0 && hn::GetLane(hn::IfThenElseZero(is_cyclic, splat(1))) > 0)
        std::swap(*operation, second);
    }
  }

  /// Simulates the horizon once, from the current levels.
  void simulate_horizon(SiteOperation* operation) {
    if (operation != nullptr) operation->first_level_kwh = hn::GetLane(groups_.front().level_kwh);
    for (std::size_t step = 0; step < scenario_.horizon.steps; ++step) {
      const Lanes& appliances_kw = appliances_kw_[step % appliances_kw_.size()];
      for (std::size_t group = 0; group < groups_.size(); ++group) {
        SiteLanes& lanes = groups_[group];
        const Vec demand_kw = load_kw(step, appliances_kw, group);
        const SiteFlows flows = dispatch(lanes, demand_kw, renewable_kw(step, group));
        lanes.level_kwh = lanes.battery.after(lanes.level_kwh, flows.battery_kw);
        lanes.unserved_kw = lanes.unserved_kw + flows.unserved_kw;
        lanes.generator_kw = lanes.generator_kw + flows.generator_kw;
        lanes.running = lanes.running + flows.running;
        if (operation != nullptr) record(demand_kw, lanes.level_kwh, flows, *operation);
      }
    }
  }

  /// The inverter's AC power for a given DC power. Both are negative when power flows from AC to DC.
  [[nodiscard]] HWY_INLINE Vec to_ac_kw(Vec dc_kw) const {
    return dc_kw * hn::IfThenElse(dc_kw > zero(), splat(efficiency_), splat(inverse_efficiency_));
  }

  /// Dispatches one time step. The load is served by the renewables, then by the battery down to its reserve, then by
  /// the generators, and last by the reserve. The generators also recharge the battery up to its reserve.
  [[nodiscard]] HWY_INLINE SiteFlows dispatch(const SiteLanes& lanes, Vec demand_kw, Vec source_kw) const {
    const SizedStore& battery = lanes.battery;
    SiteFlows flows{zero(), zero(), zero(), zero(), zero(), zero()};
    if (any(lanes.generators > zero())) {
      const Vec spare_kw = source_kw + battery.discharge_kw(lanes.level_kwh, lanes.reserve_kwh) -
                           battery.charge_kw(lanes.level_kwh, lanes.reserve_kwh);
      const Vec deficit_kw = demand_kw - clamp(to_ac_kw(spare_kw), hn::Neg(lanes.inverter_kw), lanes.inverter_kw);
      flows.running = clamp(hn::Ceil(deficit_kw * splat(inverse_generator_kw_) - splat(generator_count_tolerance)),
                            zero(), lanes.generators);
      const Vec rated_kw = flows.running * splat(generator_kw_);
      flows.generator_kw = clamp(deficit_kw, rated_kw * splat(site_.generator_spec.min_load), rated_kw);
    }
    const Vec max_discharge_kw = battery.discharge_kw(lanes.level_kwh, zero());
    const Vec max_charge_kw = battery.charge_kw(lanes.level_kwh, battery.usable_kwh);
    const Vec net_load_kw = demand_kw - flows.generator_kw;
    flows.inverter_kw =
        clamp(net_load_kw, clamp(to_ac_kw(source_kw - max_charge_kw), hn::Neg(lanes.inverter_kw), zero()),
              hn::Min(lanes.inverter_kw, (source_kw + max_discharge_kw) * splat(efficiency_)));
    const Vec surplus_kw =
        source_kw -
        flows.inverter_kw * hn::IfThenElse(flows.inverter_kw > zero(), splat(inverse_efficiency_), splat(efficiency_));
    flows.battery_kw = clamp(surplus_kw, hn::Neg(max_discharge_kw), max_charge_kw);
    flows.unserved_kw = hn::Max(net_load_kw - flows.inverter_kw, zero());
    flows.dumped_kw = hn::Max(surplus_kw - flows.battery_kw, zero()) + hn::Max(flows.inverter_kw - net_load_kw, zero());
    return flows;
  }

  static void record(Vec demand_kw, Vec level_kwh, const SiteFlows& flows, SiteOperation& operation) {
    append_first_lane(operation.load_kw, demand_kw);
    append_first_lane(operation.battery_kw, flows.battery_kw);
    append_first_lane(operation.level_kwh, level_kwh);
    append_first_lane(operation.inverter_kw, flows.inverter_kw);
    append_first_lane(operation.generator_kw, flows.generator_kw);
    append_first_lane(operation.running, flows.running);
    append_first_lane(operation.dumped_kw, flows.dumped_kw);
    append_first_lane(operation.unserved_kw, flows.unserved_kw);
  }

  const OffgridSite& site_;
  const SiteScenario& scenario_;
  double efficiency_;
  double inverse_efficiency_;
  double generator_kw_;
  double inverse_generator_kw_;
  std::vector<SiteLanes> groups_;
  std::vector<Lanes> source_units_;
  std::vector<Lanes> appliances_kw_;  ///< The appliances' load in each step of a day.
};

void simulate_site_blocks(const OffgridSite& site, const SiteScenario& scenario, std::span<const Sizing> sizings,
                          std::span<SiteTotals<double>> totals, SiteOperation* operation) {
  for (std::size_t first = 0; first < sizings.size(); first += Lanes::capacity) {
    const std::size_t count = std::min(Lanes::capacity, sizings.size() - first);
    SiteSimulation(site, scenario, sizings.subspan(first, count)).run(totals.subspan(first, count), operation);
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::offgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::offgrid {

HWY_EXPORT(simulate_site_blocks);

std::vector<SiteTotals<double>> simulate_site(const OffgridSite& site, const SiteScenario& scenario,
                                              std::span<const Sizing> sizings) {
  std::vector<SiteTotals<double>> totals(sizings.size());
  HWY_DYNAMIC_DISPATCH(simulate_site_blocks)(site, scenario, sizings, totals, nullptr);
  return totals;
}

SiteOperation operate_site(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing) {
  SiteOperation operation;
  HWY_DYNAMIC_DISPATCH(simulate_site_blocks)(site, scenario, {&sizing, 1}, {&operation.totals, 1}, &operation);
  const double floor_kwh =
      sizing.units[site.battery_index()] * site.battery_spec.soc_min * site.battery_spec.capacity_kwh;
  operation.first_level_kwh += floor_kwh;
  for (double& level_kwh : operation.level_kwh) level_kwh += floor_kwh;
  return operation;
}

}  // namespace gridfront::detail::problems::offgrid
#endif
