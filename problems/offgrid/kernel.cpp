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

/// One vector of sizings on its way through a course. GCC aligns a vector only for code of its own instruction set.
struct alignas(64) SiteLanes {
  SizedStore battery;
  Vec inverter_kw;
  Vec generators;
  Vec reserve_kwh;
  Vec level;
  Vec unserved_kw;  ///< This and the next two are sums over the steps.
  Vec generator_kw;
  Vec running;
};

struct SiteFlows {
  Vec battery_kw;
  Vec inverter_kw;
  Vec generator_kw;
  Vec running;
  Vec dumped_kw;
  Vec unserved_kw;
};

class SiteRun {
 public:
  SiteRun(const OffgridSite& site, const SiteCourse& course, std::span<const Sizing> sizings)
      : site_(site),
        course_(course),
        efficiency_(site.inverter_efficiency),
        inverse_efficiency_(1 / efficiency_),
        generator_kw_(site.unit_kw(site.generator())),
        inverse_generator_kw_(1 / generator_kw_),
        groups_((sizings.size() + lane_count - 1) / lane_count),
        source_units_(course.sources.size()),
        appliances_kw_(site.day_steps()) {
    for (std::size_t i = 0; i < sizings.size(); ++i) {
      const std::vector<double> day_kw = site.appliance_day_kw(sizings[i].starts);
      for (std::size_t step = 0; step < day_kw.size(); ++step) appliances_kw_[step].values[i] = day_kw[step];
      for (std::size_t source = 0; source < source_units_.size(); ++source)
        source_units_[source].values[i] = sizings[i].units[source];
    }
    for (std::size_t group = 0; group < groups_.size(); ++group)
      groups_[group] = lanes_of(sizings.subspan(group * lane_count));
  }

  /// `operation`, if there is one, gets the steps of the first lane.
  void run(std::span<SiteTotals<double>> totals, SiteOperation* operation) {
    if (!site_.cell.soc_initial) find_cycle();
    const std::vector<SiteLanes> start = groups_;
    pass(operation);
    if (!site_.cell.soc_initial && site_.has_generator()) start_where_it_ended(start, operation);
    const double hours = course_.horizon.step_hours();
    for (std::size_t i = 0; i < totals.size(); ++i) {
      const SiteLanes& lanes = groups_[i / lane_count];
      const std::size_t lane = i % lane_count;
      totals[i] = {hours * unpack(lanes.unserved_kw)[lane], hours * unpack(lanes.generator_kw)[lane],
                   hours * unpack(lanes.running)[lane]};
    }
  }

 private:
  [[nodiscard]] SiteLanes lanes_of(std::span<const Sizing> sizings) const {
    const OffgridSite::Cell& cell = site_.cell;
    const double hours = course_.horizon.step_hours();
    const Vec cells = units_of(sizings, site_.battery());
    const Vec usable_kwh = cells * splat(cell.usable_kwh());
    return {SizedStore::of(cells * splat(site_.unit_kw(site_.battery())), usable_kwh,
                           splat(hours * cell.charge_efficiency), splat(hours / cell.discharge_efficiency)),
            units_of(sizings, site_.inverter()) * splat(site_.unit_kw(site_.inverter())),
            units_of(sizings, site_.generator()),
            usable_kwh * gather(sizings, std::mem_fn(&Sizing::reserve)),
            cells * splat((cell.soc_initial.value_or(cell.soc_min) - cell.soc_min) * cell.capacity_kwh),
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
      sum = sum + source_units_[source].at(group * lane_count) * splat(course_.sources[source].power_kw[step]);
    return sum;
  }

  [[nodiscard]] HWY_INLINE Vec load_kw(std::size_t step, const Lanes& appliances_kw, std::size_t group) const {
    return splat(course_.load_kw[step]) + appliances_kw.at(group * lane_count);
  }

  /// Without a generator, a horizon moves any level by one amount and then holds it between two bounds. So the level
  /// that repeats is where a full battery ends if that amount is a gain, and otherwise where an empty one does.
  void find_cycle() {
    Lanes from_empty;
    Lanes drift;
    for (SiteLanes& lanes : groups_) lanes.level = lanes.battery.usable_kwh;
    for (std::size_t step = 0; step < course_.horizon.steps; ++step) {
      const Lanes& appliances_kw = appliances_kw_[step % appliances_kw_.size()];
      for (std::size_t group = 0; group < groups_.size(); ++group) {
        SiteLanes& lanes = groups_[group];
        const Vec drawn_kw =
            hn::Min(load_kw(step, appliances_kw, group), lanes.inverter_kw) * splat(inverse_efficiency_);
        const Vec kw =
            clamp(renewable_kw(step, group) - drawn_kw, hn::Neg(lanes.battery.power_kw), lanes.battery.power_kw);
        lanes.level = lanes.battery.after(lanes.level, kw);
        from_empty.set(group * lane_count, lanes.battery.after(from_empty.at(group * lane_count), kw));
        drift.add(group * lane_count, lanes.battery.level_change(kw));
      }
    }
    for (std::size_t group = 0; group < groups_.size(); ++group)
      groups_[group].level = hn::IfThenElse(drift.at(group * lane_count) < zero(), from_empty.at(group * lane_count),
                                            groups_[group].level);
  }

  /// A generator can only add to the level, so the first pass has closed, but may have ended fuller than it need.
  /// Starting there saves that fuel, unless a minimum load then keeps it from closing.
  void start_where_it_ended(const std::vector<SiteLanes>& start, SiteOperation* operation) {
    const std::vector<SiteLanes> first = std::exchange(groups_, start);
    bool ended_fuller = false;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      groups_[group].level = first[group].level;
      ended_fuller = ended_fuller || any(first[group].level != start[group].level);
    }
    if (!ended_fuller) {
      groups_ = first;
      return;
    }
    SiteOperation second;
    pass(operation != nullptr ? &second : nullptr);
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      SiteLanes& lanes = groups_[group];
      const Mask closes = lanes.level >= first[group].level - splat(1e-12) * lanes.battery.usable_kwh;
      lanes.unserved_kw = hn::IfThenElse(closes, lanes.unserved_kw, first[group].unserved_kw);
      lanes.generator_kw = hn::IfThenElse(closes, lanes.generator_kw, first[group].generator_kw);
      lanes.running = hn::IfThenElse(closes, lanes.running, first[group].running);
      if (operation != nullptr && group == 0 && hn::GetLane(hn::IfThenElseZero(closes, splat(1))) > 0)
        std::swap(*operation, second);
    }
  }

  void pass(SiteOperation* operation) {
    if (operation != nullptr) operation->first_level_kwh = hn::GetLane(groups_.front().level);
    for (std::size_t step = 0; step < course_.horizon.steps; ++step) {
      const Lanes& appliances_kw = appliances_kw_[step % appliances_kw_.size()];
      for (std::size_t group = 0; group < groups_.size(); ++group) {
        SiteLanes& lanes = groups_[group];
        const Vec demand_kw = load_kw(step, appliances_kw, group);
        const SiteFlows flows = flows_of(lanes, demand_kw, renewable_kw(step, group));
        lanes.level = lanes.battery.after(lanes.level, flows.battery_kw);
        lanes.unserved_kw = lanes.unserved_kw + flows.unserved_kw;
        lanes.generator_kw = lanes.generator_kw + flows.generator_kw;
        lanes.running = lanes.running + flows.running;
        if (operation != nullptr) record(demand_kw, lanes.level, flows, *operation);
      }
    }
  }

  /// What the inverter gives for a power on its DC side; negative if it runs backwards.
  [[nodiscard]] HWY_INLINE Vec inverted(Vec dc_kw) const {
    return dc_kw * hn::IfThenElse(dc_kw > zero(), splat(efficiency_), splat(inverse_efficiency_));
  }

  /// The load is served by renewables, then by the battery down to its reserve, the generators, and the rest of the
  /// battery.
  [[nodiscard]] HWY_INLINE SiteFlows flows_of(const SiteLanes& lanes, Vec demand_kw, Vec source_kw) const {
    const SizedStore& battery = lanes.battery;
    SiteFlows flows{zero(), zero(), zero(), zero(), zero(), zero()};
    if (any(lanes.generators > zero())) {
      const Vec spare_kw = source_kw + battery.discharge_kw(lanes.level, lanes.reserve_kwh) -
                           battery.charge_kw(lanes.level, lanes.reserve_kwh);
      const Vec wanted_kw = demand_kw - clamp(inverted(spare_kw), hn::Neg(lanes.inverter_kw), lanes.inverter_kw);
      flows.running =
          clamp(hn::Ceil(wanted_kw * splat(inverse_generator_kw_) - splat(1e-12)), zero(), lanes.generators);
      const Vec rated_kw = flows.running * splat(generator_kw_);
      flows.generator_kw = clamp(wanted_kw, rated_kw * splat(site_.engine.min_load), rated_kw);
    }
    const Vec may_give_kw = battery.discharge_kw(lanes.level, zero());
    const Vec may_take_kw = battery.charge_kw(lanes.level, battery.usable_kwh);
    const Vec rest_kw = demand_kw - flows.generator_kw;
    flows.inverter_kw = clamp(rest_kw, clamp(inverted(source_kw - may_take_kw), hn::Neg(lanes.inverter_kw), zero()),
                              hn::Min(lanes.inverter_kw, (source_kw + may_give_kw) * splat(efficiency_)));
    const Vec surplus_kw =
        source_kw -
        flows.inverter_kw * hn::IfThenElse(flows.inverter_kw > zero(), splat(inverse_efficiency_), splat(efficiency_));
    flows.battery_kw = clamp(surplus_kw, hn::Neg(may_give_kw), may_take_kw);
    flows.unserved_kw = hn::Max(rest_kw - flows.inverter_kw, zero());
    flows.dumped_kw = hn::Max(surplus_kw - flows.battery_kw, zero()) + hn::Max(flows.inverter_kw - rest_kw, zero());
    return flows;
  }

  static void record(Vec demand_kw, Vec level, const SiteFlows& flows, SiteOperation& operation) {
    append_first_lane(operation.load_kw, demand_kw);
    append_first_lane(operation.battery_kw, flows.battery_kw);
    append_first_lane(operation.level_kwh, level);
    append_first_lane(operation.inverter_kw, flows.inverter_kw);
    append_first_lane(operation.generator_kw, flows.generator_kw);
    append_first_lane(operation.running, flows.running);
    append_first_lane(operation.dumped_kw, flows.dumped_kw);
    append_first_lane(operation.unserved_kw, flows.unserved_kw);
  }

  const OffgridSite& site_;
  const SiteCourse& course_;
  double efficiency_;
  double inverse_efficiency_;
  double generator_kw_;
  double inverse_generator_kw_;
  std::vector<SiteLanes> groups_;
  std::vector<Lanes> source_units_;
  std::vector<Lanes> appliances_kw_;  ///< For each step of a day.
};

void run_site_blocks(const OffgridSite& site, const SiteCourse& course, std::span<const Sizing> sizings,
                     std::span<SiteTotals<double>> totals, SiteOperation* operation) {
  for (std::size_t first = 0; first < sizings.size(); first += Lanes::capacity) {
    const std::size_t count = std::min(Lanes::capacity, sizings.size() - first);
    SiteRun(site, course, sizings.subspan(first, count)).run(totals.subspan(first, count), operation);
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::offgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::offgrid {

HWY_EXPORT(run_site_blocks);

std::vector<SiteTotals<double>> run_site(const OffgridSite& site, const SiteCourse& course,
                                         std::span<const Sizing> sizings) {
  std::vector<SiteTotals<double>> totals(sizings.size());
  HWY_DYNAMIC_DISPATCH(run_site_blocks)(site, course, sizings, totals, nullptr);
  return totals;
}

SiteOperation operate_site(const OffgridSite& site, const SiteCourse& course, const Sizing& sizing) {
  SiteOperation operation;
  HWY_DYNAMIC_DISPATCH(run_site_blocks)(site, course, {&sizing, 1}, {&operation.totals, 1}, &operation);
  const double floor_kwh = sizing.units[site.battery()] * site.cell.soc_min * site.cell.capacity_kwh;
  operation.first_level_kwh += floor_kwh;
  for (double& level_kwh : operation.level_kwh) level_kwh += floor_kwh;
  return operation;
}

}  // namespace gridfront::detail::problems::offgrid
#endif
