#include "gridfront/problems/hub/kernel.hpp"

#include <algorithm>
#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/problems/hub/kernel.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/problems/hub/units-inl.hpp"
#include "gridfront/problems/hub/policy-inl.hpp"
#include "gridfront/problems/repair/sized-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::hub::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

namespace {

using HubGenes = std::span<const double>;

/// Errors below this share of the peak load are rounding error, and do not count as violations.
constexpr double balance_tolerance = 1e-10;
/// The cost of each kW by which a CHP type misses its required output. It must outweigh any real cost, so that the
/// policy prefers a feasible number of running units.
constexpr double infeasibility_penalty = 1e12;
/// Keeps rounding error from changing a count of units when a power is an exact multiple of one unit's limit.
constexpr double unit_count_tolerance = 1e-11;
/// Stands for infinity: larger than any real power.
constexpr double unlimited_kw = 1e100;

/// Simulates up to `lane_count` candidates together, one in each SIMD lane.
class alignas(64) HubSimulator {
 public:
  HubSimulator(const HubGeneLayout& layout, std::span<const HubGenes> candidates)
      : layout_(layout),
        hub_(layout.hub),
        candidates_(candidates),
        types_(hub_.type_count()),
        stores_(hub_.stores.size()) {
    for (std::size_t i = 0; i < types_.size(); ++i)
      types_[i] = {gene(i), zero_pair(), zero_pair(), gene(i), zero_pair(), zero_pair(), zero()};
    for (std::size_t i = 0; i < hub_.converters.size(); ++i)
      set_output_limits(types_[i], hub_.converters[i].carrier, hub_.converters[i].output_kw);
    for (std::size_t i = 0; i < hub_.chps.size(); ++i) {
      for (const Carrier carrier : carriers)
        set_output_limits(types_[hub_.chp_index(i)], carrier, hub_.chps[i].output_kw(carrier));
    }
    for (const Carrier carrier : carriers) {
      const auto best = std::ranges::find(hub_.converters, carrier, &Converter::carrier);
      if (best != hub_.converters.end()) best_efficiency_[carrier] = best->efficiency;
    }
    const double hours = hub_.days.front().horizon.step_hours();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const HubStore& store = hub_.stores[i];
      const Vec units = types_[hub_.store_index(i)].units;
      stores_[i].sized =
          SizedStore::of(units * splat(store.cell.power_kw), units * splat(store.usable_kwh()),
                         splat(hours * store.cell.charge_efficiency), splat(hours / store.cell.discharge_efficiency));
      stores_[i].initial_level_kwh = units * splat(store.initial_level_kwh());
      const std::size_t first = types_.size() + HubGeneLayout::shared_gene_count + i * HubGeneLayout::store_gene_count;
      if (!layout.is_hourly)
        stores_[i].policy = {gene(first + HubGeneLayout::bias), gene(first + HubGeneLayout::price_weight),
                             gene(first + HubGeneLayout::load_weight), gene(first + HubGeneLayout::dead_band)};
    }
    if (layout.is_hourly) return;
    evenness_ = {gene(types_.size() + HubGeneLayout::evenness), gene(types_.size() + HubGeneLayout::evenness + 1)};
    value_factor_ = {gene(types_.size() + HubGeneLayout::value_factor),
                     gene(types_.size() + HubGeneLayout::value_factor + 1)};
  }

  /// Simulates the day `hub.days[index]`, and returns each lane's totals. If `operation` is not null, the first lane's
  /// steps are appended to it.
  std::array<HubTotals<double>, lane_count> run(std::size_t index, HubOperation* operation) {
    begin_day(hub_.days[index]);
    CarrierPair bill = zero_pair();
    CarrierPair not_served_kw = zero_pair();
    Vec imbalance_kw = zero();
    for (step_ = 0; step_ < day_->horizon.steps; ++step_) {
      row_ = layout_.row_start(index * day_->horizon.steps + step_);
      const CarrierPair missing_kw = dispatch();
      const Vec dumped_kw = hub_.may_dump_heat ? hn::Max(hn::Neg(missing_kw[heat]), zero()) : zero();
      imbalance_kw = imbalance_kw + abs_above_tolerance(missing_kw[electricity]) +
                     abs_above_tolerance(missing_kw[heat] + dumped_kw) + advance_stores();
      const CarrierPair bought_kw = purchased_kw(hub_, types_);
      const CarrierPair expected_kw = {expected_loss_kw(hub_, types_, electricity),
                                       expected_loss_kw(hub_, types_, heat)};
      for (const Carrier carrier : carriers) {
        bill[carrier] = bill[carrier] + bought_kw[carrier] * splat(day_->price[carrier][step_]);
        not_served_kw[carrier] = not_served_kw[carrier] + expected_kw[carrier];
      }
      if (operation != nullptr) record(bought_kw, expected_kw, dumped_kw, *operation);
    }
    std::array<HubTotals<double>, lane_count> totals;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      totals[lane].add(day_->horizon.step_hours(),
                       {{unpack(bill[electricity])[lane], unpack(bill[heat])[lane]},
                        {unpack(not_served_kw[electricity])[lane], unpack(not_served_kw[heat])[lane]},
                        unpack(imbalance_kw)[lane]});
    }
    return totals;
  }

 private:
  struct alignas(64) StoreParameters {
    SizedStore sized;
    Vec initial_level_kwh;
    StorePolicy policy;
  };

  [[nodiscard]] Vec gene(std::size_t index) const {
    return gather(candidates_, [index](HubGenes genes) { return genes[index]; });
  }

  void set_output_limits(UnitTypeState& type, Carrier carrier, Range output_kw) const {
    type.min_kw[carrier] = hub_.may_switch_off ? zero() : type.units * splat(output_kw.low);
    type.max_kw[carrier] = type.units * splat(output_kw.high);
  }

  void begin_day(const HubDay& day) {
    day_ = &day;
    scale_kw_ = std::ranges::max(day.load_kw[electricity]) + std::ranges::max(day.load_kw[heat]) + 1;
    for (std::size_t i = 0; i < stores_.size(); ++i)
      types_[hub_.store_index(i)].level_kwh = stores_[i].initial_level_kwh;
    cycle_end_step_ = 0;
    if (stores_.empty() || layout_.is_hourly) return;
    for (const Carrier carrier : carriers) {
      price_scores_[carrier] = daily_z_scores(day.price[carrier], day);
      load_scores_[carrier] = daily_z_scores(day.load_kw[carrier], day);
    }
  }

  /// The absolute value of `amount`, or 0 if that is only rounding error.
  [[nodiscard]] HWY_INLINE Vec abs_above_tolerance(Vec amount) const {
    return hn::IfThenElseZero(hn::Abs(amount) > splat(balance_tolerance * scale_kw_), hn::Abs(amount));
  }

  /// Sums one field over the type indices from `first` up to, but not including, `end`.
  [[nodiscard]] HWY_INLINE CarrierPair sum(CarrierPair UnitTypeState::*field, std::size_t first,
                                           std::size_t end) const {
    CarrierPair total = zero_pair();
    for (std::size_t i = first; i < end; ++i)
      total = {total[electricity] + (types_[i].*field)[electricity], total[heat] + (types_[i].*field)[heat]};
    return total;
  }

  [[nodiscard]] HWY_INLINE CarrierPair residual_load_kw(const CarrierPair& supply_kw) const {
    return {splat(day_->load_kw[electricity][step_]) - supply_kw[electricity],
            splat(day_->load_kw[heat][step_]) - supply_kw[heat]};
  }

  /// Sets every output for this step. The stores decide first, then the CHP types, and the converters supply the rest.
  /// Each is clamped so that the remaining load lies within the limits of the equipment that decides later. Returns the
  /// load less the total supply.
  CarrierPair dispatch() {
    request_store_power();
    clamp_stores(sum(&UnitTypeState::min_kw, 0, hub_.store_index(0)),
                 sum(&UnitTypeState::max_kw, 0, hub_.store_index(0)));
    for (std::size_t i = 0; i < hub_.chps.size(); ++i) dispatch_chp(i);
    // The stores were clamped as if each CHP polygon filled its bounding box, so they may need a second correction.
    const CarrierPair chp_kw = sum(&UnitTypeState::supply_kw, hub_.chp_index(0), hub_.store_index(0));
    clamp_stores(plus(chp_kw, sum(&UnitTypeState::min_kw, 0, hub_.chp_index(0))),
                 plus(chp_kw, sum(&UnitTypeState::max_kw, 0, hub_.chp_index(0))));
    CarrierPair residual_kw = residual_load_kw(sum(&UnitTypeState::supply_kw, hub_.chp_index(0), types_.size()));
    for (std::size_t i = 0; i < hub_.converters.size(); ++i)
      dispatch_converter(i, residual_kw[hub_.converters[i].carrier]);
    return residual_kw;
  }

  /// Sets each store's power to what its gene or policy requests, within the limits from which the store can still
  /// return to its initial level by the end of the day.
  void request_store_power() {
    for (cycle_end_step_ = std::max(cycle_end_step_, step_); !stores_.empty() && !day_->ends_cycle(cycle_end_step_);)
      ++cycle_end_step_;
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const auto& [sized, initial_level_kwh, policy] = stores_[i];
      const Carrier carrier = hub_.stores[i].carrier;
      UnitTypeState& type = types_[hub_.store_index(i)];
      const Vec reach_kw = sized.power_kw * splat(static_cast<double>(cycle_end_step_ - step_));
      const Vec floor = hn::Max(initial_level_kwh - reach_kw * sized.gain, zero());
      const Vec ceiling = hn::Min(initial_level_kwh + reach_kw * sized.drain, sized.usable_kwh);
      type.min_kw[carrier] = sized.discharge_kw(type.level_kwh, ceiling) - sized.charge_kw(type.level_kwh, ceiling);
      type.max_kw[carrier] = sized.discharge_kw(type.level_kwh, floor) - sized.charge_kw(type.level_kwh, floor);
      const Vec request_kw = layout_.is_hourly ? gene(row_ + layout_.store_column(i))
                                               : sized.power_kw * policy.charging_share(price_scores_[carrier][step_],
                                                                                        load_scores_[carrier][step_]);
      type.supply_kw[carrier] = clamp(hn::Neg(request_kw), type.min_kw[carrier], type.max_kw[carrier]);
    }
  }

  /// Adjusts the stores, one after another, until the load that they leave lies within the limits of the other
  /// equipment.
  void clamp_stores(const CarrierPair& others_min_kw, const CarrierPair& others_max_kw) {
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const Carrier carrier = hub_.stores[i].carrier;
      UnitTypeState& type = types_[hub_.store_index(i)];
      const Vec residual_kw =
          residual_load_kw(sum(&UnitTypeState::supply_kw, hub_.store_index(0), types_.size()))[carrier];
      const Vec min_kw = carrier == heat && hub_.may_dump_heat ? residual_kw : others_min_kw[carrier];
      type.supply_kw[carrier] =
          clamp(type.supply_kw[carrier] + (residual_kw - clamp(residual_kw, min_kw, others_max_kw[carrier])),
                type.min_kw[carrier], type.max_kw[carrier]);
    }
  }

  /// The limits on one CHP type's total output within which the other equipment can complete the balances.
  struct ChpLimits {
    CarrierPair min_kw;
    CarrierPair max_kw;
  };

  struct ChpChoice {
    ChpPoint point;
    Vec cost;
  };

  /// Returns the operating point of each unit of `hub.chps[index]` if `running` units run. With the policy encoding, it
  /// also returns their total net cost, including a penalty for leaving `limits`.
  [[nodiscard]] ChpChoice choose_point(std::size_t index, const ChpLimits& limits, Vec running) const {
    const Chp& chp = hub_.chps[index];
    const Vec share = splat(1) / hn::Max(running, splat(1));
    const Vec max_heat_kw = hub_.may_dump_heat ? running * splat(chp.output_kw(heat).high) : limits.max_kw[heat];
    const ChpFeasibleSet room(chp.region, {limits.min_kw[electricity] * share, limits.min_kw[heat] * share},
                              {limits.max_kw[electricity] * share, max_heat_kw * share});
    if (layout_.is_hourly)
      return {room.nearest(
                  {gene(row_ + layout_.chp_column(index)) * share, gene(row_ + layout_.chp_column(index) + 1) * share}),
              zero()};
    const ChpEconomics economics{
        value_factor_[electricity] * splat(day_->price[electricity][step_] / best_efficiency_[electricity]),
        value_factor_[heat] * splat(day_->price[heat][step_] / best_efficiency_[heat]), limits.max_kw[heat] * share,
        splat(day_->price[heat][step_])};
    const ChpPoint point = economics.cheapest(chp.fuel, room);
    const Vec electric_kw = running * point.electric_kw;
    const Vec heat_kw = running * point.heat_kw;
    const Vec miss_kw =
        abs_above_tolerance(electric_kw - clamp(electric_kw, limits.min_kw[electricity], limits.max_kw[electricity])) +
        abs_above_tolerance(heat_kw - clamp(heat_kw, limits.min_kw[heat], max_heat_kw));
    return {point, running * economics.net_cost(chp.fuel, point) + miss_kw * splat(infeasibility_penalty)};
  }

  /// Sets the output of one CHP type. If units may switch off, the policy tries every number of running units and keeps
  /// the cheapest.
  void dispatch_chp(std::size_t index) {
    const std::size_t type_index = hub_.chp_index(index);
    UnitTypeState& type = types_[type_index];
    const CarrierPair supply_kw = plus(sum(&UnitTypeState::supply_kw, hub_.chp_index(0), type_index),
                                       sum(&UnitTypeState::supply_kw, hub_.store_index(0), types_.size()));
    const ChpLimits limits{
        residual_load_kw(plus(supply_kw, plus(sum(&UnitTypeState::max_kw, 0, hub_.chp_index(0)),
                                              sum(&UnitTypeState::max_kw, type_index + 1, hub_.store_index(0))))),
        residual_load_kw(plus(supply_kw, plus(sum(&UnitTypeState::min_kw, 0, hub_.chp_index(0)),
                                              sum(&UnitTypeState::min_kw, type_index + 1, hub_.store_index(0)))))};
    type.running = hub_.may_switch_off && layout_.is_hourly
                       ? hn::Min(type.units, gene(row_ + layout_.chp_column(index) + 2))
                       : type.units;
    ChpChoice best = choose_point(index, limits, type.running);
    for (int trial_running = 0; hub_.may_switch_off && !layout_.is_hourly && any(type.units > splat(trial_running));
         ++trial_running) {
      const ChpChoice other = choose_point(index, limits, splat(trial_running));
      const Mask wins = hn::And(type.units > splat(trial_running), other.cost < best.cost);
      best = {{hn::IfThenElse(wins, other.point.electric_kw, best.point.electric_kw),
               hn::IfThenElse(wins, other.point.heat_kw, best.point.heat_kw)},
              hn::IfThenElse(wins, other.cost, best.cost)};
      type.running = hn::IfThenElse(wins, splat(trial_running), type.running);
    }
    type.supply_kw = {type.running * best.point.electric_kw, type.running * best.point.heat_kw};
    type.reserve_kw = chp_reserve_kw(hub_, hub_.chps[index], {best.point.electric_kw, best.point.heat_kw});
  }

  /// Sets the output of one converter type, and subtracts it from `residual_kw`, the load that is still to be supplied.
  void dispatch_converter(std::size_t index, Vec& residual_kw) {
    const Converter& unit = hub_.converters[index];
    const Carrier carrier = unit.carrier;
    UnitTypeState& type = types_[index];
    const Vec later_max_kw = sum(&UnitTypeState::max_kw, index + 1, hub_.chp_index(0))[carrier];
    const Vec proportional_kw =
        residual_kw * type.max_kw[carrier] / hn::Max(type.max_kw[carrier] + later_max_kw, splat(min_divisor));
    const Vec merit_order_kw = hn::Min(residual_kw, type.max_kw[carrier]);
    Vec kw = layout_.is_hourly ? gene(row_ + index)
                               : merit_order_kw + evenness_[carrier] * (proportional_kw - merit_order_kw);
    const bool may_exceed = carrier == heat && hub_.may_dump_heat;
    kw = hn::Max(kw, residual_kw - later_max_kw);
    if (!may_exceed || !layout_.is_hourly)
      kw = hn::Min(kw, residual_kw - sum(&UnitTypeState::min_kw, index + 1, hub_.chp_index(0))[carrier]);
    kw = clamp(kw, type.min_kw[carrier], type.max_kw[carrier]);
    if (hub_.may_switch_off) kw = commit_converters(index, kw, residual_kw, may_exceed);
    type.supply_kw[carrier] = kw;
    type.reserve_kw[carrier] =
        clamp(splat(unit.output_kw.high) - type.per_unit_kw(carrier), zero(), splat(unit.ramp_kw[carrier]));
    residual_kw = residual_kw - kw;
  }

  /// Chooses how many units of a converter type run, and returns the output `kw` adjusted to suit. As many units run as
  /// their minimum output allows, because that provides the most reserve. Unless surplus may be dumped, the output is
  /// adjusted to leave the later types either no load or enough for one unit to run.
  Vec commit_converters(std::size_t index, Vec kw, Vec residual_kw, bool may_exceed) {
    const Converter& unit = hub_.converters[index];
    UnitTypeState& type = types_[index];
    if (may_exceed) {
      const Vec needed = hn::Ceil(kw * splat(1 / unit.output_kw.high) - splat(unit_count_tolerance));
      kw = hn::Max(kw, needed * splat(unit.output_kw.low));
    } else {
      Vec next_min_kw = splat(unlimited_kw);
      for (std::size_t later = index + 1; later < hub_.converters.size(); ++later) {
        if (hub_.converters[later].carrier == unit.carrier)
          next_min_kw = hn::IfThenElse(types_[later].units > zero(),
                                       hn::Min(next_min_kw, splat(hub_.converters[later].output_kw.low)), next_min_kw);
      }
      const Mask leaves_too_little = hn::And(abs_above_tolerance(residual_kw - kw) > zero(),
                                             hn::And(residual_kw > kw, residual_kw - kw < next_min_kw));
      const Vec reduced_kw = hn::IfThenElse(residual_kw > next_min_kw, residual_kw - next_min_kw, kw);
      kw = hn::IfThenElse(leaves_too_little,
                          hn::IfThenElse(residual_kw <= type.max_kw[unit.carrier], residual_kw, reduced_kw), kw);
    }
    if (unit.output_kw.low > 0)
      type.running = hn::Min(type.units, hn::Floor(kw * splat((1 + unit_count_tolerance) / unit.output_kw.low)));
    return hn::Min(kw, type.running * splat(unit.output_kw.high));
  }

  /// Updates the stores' levels. At the end of a day, returns the total kWh by which they miss their initial levels.
  Vec advance_stores() {
    Vec miss_kwh = zero();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      UnitTypeState& type = types_[hub_.store_index(i)];
      type.level_kwh = stores_[i].sized.after(type.level_kwh, hn::Neg(type.supply_kw[hub_.stores[i].carrier]));
      if (step_ == cycle_end_step_)
        miss_kwh = miss_kwh + abs_above_tolerance(type.level_kwh - stores_[i].initial_level_kwh);
    }
    return miss_kwh;
  }

  void record(const CarrierPair& bought_kw, const CarrierPair& expected_kw, Vec dumped_kw,
              HubOperation& operation) const {
    for (const Carrier carrier : carriers) {
      for (std::size_t i = 0; i < types_.size(); ++i)
        append_first_lane(operation.types[i].supply_kw[carrier], types_[i].supply_kw[carrier]);
      append_first_lane(operation.bought_kw[carrier], bought_kw[carrier]);
      append_first_lane(operation.not_served_kw[carrier], expected_kw[carrier]);
    }
    for (std::size_t i = 0; i < types_.size(); ++i) {
      append_first_lane(operation.types[i].running, types_[i].running);
      append_first_lane(operation.types[i].level_kwh, types_[i].level_kwh);
    }
    append_first_lane(operation.dumped_kw, dumped_kw);
  }

  CarrierPair evenness_ = zero_pair();
  CarrierPair value_factor_ = zero_pair();
  const HubGeneLayout& layout_;
  const HubModel& hub_;
  std::span<const HubGenes> candidates_;
  std::vector<UnitTypeState> types_;
  std::vector<StoreParameters> stores_;
  ByCarrier<double> best_efficiency_ = {1, 1};
  ByCarrier<std::vector<double>> price_scores_;
  ByCarrier<std::vector<double>> load_scores_;
  const HubDay* day_ = nullptr;
  double scale_kw_ = 1;  ///< About the day's peak load; the scale for tolerances.
  std::size_t step_ = 0;
  std::size_t cycle_end_step_ = 0;  ///< The last step of the current storage cycle.
  std::size_t row_ = 0;             ///< The index of this step's first gene in the hourly encoding.
};

void simulate_hub_lanes(const HubGeneLayout& layout, std::span<const HubGenes> candidates,
                        std::span<HubTotals<double>> years, std::span<HubOperation> operations) {
  for (std::size_t first = 0; first < candidates.size(); first += lane_count) {
    const std::size_t count = std::min(lane_count, candidates.size() - first);
    HubSimulator lanes(layout, candidates.subspan(first, count));
    add_yearly_totals(layout.hub.days, years.subspan(first, count), [&](std::size_t i) HWY_ATTR {
      const std::array<HubTotals<double>, lane_count> totals =
          lanes.run(i, operations.empty() ? nullptr : &operations[i]);
      if (!operations.empty()) operations[i].totals = totals.front();
      return totals;
    });
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::hub::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::hub {

HWY_EXPORT(simulate_hub_lanes);

std::vector<HubTotals<double>> simulate_hub(const HubGeneLayout& layout,
                                            std::span<const std::span<const double>> candidates) {
  std::vector<HubTotals<double>> years(candidates.size());
  HWY_DYNAMIC_DISPATCH(simulate_hub_lanes)(layout, candidates, years, {});
  return years;
}

std::vector<HubOperation> record_hub_operation(const HubGeneLayout& layout, std::span<const double> genes) {
  std::vector<HubOperation> operations(layout.hub.days.size(),
                                       {{}, std::vector<HubOperation::TypeOperation>(layout.hub.type_count())});
  HubTotals<double> year;
  HWY_DYNAMIC_DISPATCH(simulate_hub_lanes)(layout, {&genes, 1}, {&year, 1}, operations);
  return operations;
}

}  // namespace gridfront::detail::problems::hub
#endif
