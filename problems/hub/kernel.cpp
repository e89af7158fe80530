#include "gridfront/problems/hub/kernel.hpp"

#include <algorithm>
#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/problems/hub/kernel.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/problems/hub/parts-inl.hpp"
#include "gridfront/problems/hub/rule-inl.hpp"
#include "gridfront/problems/repair/sized-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::hub::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

namespace {

using HubGenes = std::span<const double>;

/// One vector of candidates on its way through the days.
class alignas(64) HubRun {
 public:
  HubRun(const HubCode& code, std::span<const HubGenes> candidates)
      : code_(code), hub_(code.hub), candidates_(candidates), parts_(hub_.part_count()), stores_(hub_.stores.size()) {
    for (std::size_t i = 0; i < parts_.size(); ++i)
      parts_[i] = {gene(i), nothing(), nothing(), gene(i), nothing(), nothing(), zero()};
    for (std::size_t i = 0; i < hub_.converters.size(); ++i)
      span_outputs(parts_[i], hub_.converters[i].carrier, hub_.converters[i].output_kw);
    for (std::size_t i = 0; i < hub_.chps.size(); ++i) {
      for (const Carrier carrier : carriers)
        span_outputs(parts_[hub_.chp_part(i)], carrier, hub_.chps[i].output_kw(carrier));
    }
    for (const Carrier carrier : carriers) {
      const auto best = std::ranges::find(hub_.converters, carrier, &Converter::carrier);
      if (best != hub_.converters.end()) best_efficiency_[carrier] = best->efficiency;
    }
    const double hours = hub_.days.front().horizon.step_hours();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const HubStore& store = hub_.stores[i];
      const Vec units = parts_[hub_.store_part(i)].units;
      stores_[i].sized =
          SizedStore::of(units * splat(store.cell.power_kw), units * splat(store.usable_kwh()),
                         splat(hours * store.cell.charge_efficiency), splat(hours / store.cell.discharge_efficiency));
      stores_[i].first_level = units * splat(store.first_level_kwh());
      const std::size_t first = parts_.size() + HubCode::rule_head + i * HubCode::store_genes;
      if (!code.is_hourly)
        stores_[i].rule = {gene(first + HubCode::lean), gene(first + HubCode::by_price), gene(first + HubCode::by_load),
                           gene(first + HubCode::dead_band)};
    }
    if (code.is_hourly) return;
    evenness_ = {gene(parts_.size() + HubCode::evenness), gene(parts_.size() + HubCode::evenness + 1)};
    worth_ = {gene(parts_.size() + HubCode::worth), gene(parts_.size() + HubCode::worth + 1)};
  }

  /// `operation`, if there is one, gets the steps of the first lane.
  std::array<HubTotals<double>, lane_count> run(std::size_t index, HubOperation* operation) {
    begin(hub_.days[index]);
    Pair bill = nothing();
    Pair not_served_kw = nothing();
    Vec imbalance_kw = zero();
    for (step_ = 0; step_ < day_->horizon.steps; ++step_) {
      row_ = code_.row_start(index * day_->horizon.steps + step_);
      const Pair missing_kw = dispatch();
      const Vec dumped_kw = hub_.may_dump_heat ? hn::Max(hn::Neg(missing_kw[heat]), zero()) : zero();
      imbalance_kw = imbalance_kw + beyond_rounding(missing_kw[electricity]) +
                     beyond_rounding(missing_kw[heat] + dumped_kw) + advance_stores();
      const Pair bought_kw = bought(hub_, parts_);
      const Pair expected_kw = {expected_loss_kw(hub_, parts_, electricity), expected_loss_kw(hub_, parts_, heat)};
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
  struct alignas(64) StoreLanes {
    SizedStore sized;
    Vec first_level;
    StoreRule rule;
  };

  [[nodiscard]] Vec gene(std::size_t index) const {
    return gather(candidates_, [index](HubGenes genes) { return genes[index]; });
  }

  void span_outputs(PartLanes& part, Carrier carrier, Range output_kw) const {
    part.least_kw[carrier] = hub_.may_switch_off ? zero() : part.units * splat(output_kw.low);
    part.most_kw[carrier] = part.units * splat(output_kw.high);
  }

  void begin(const HubDay& day) {
    day_ = &day;
    scale_kw_ = std::ranges::max(day.load_kw[electricity]) + std::ranges::max(day.load_kw[heat]) + 1;
    for (std::size_t i = 0; i < stores_.size(); ++i) parts_[hub_.store_part(i)].level = stores_[i].first_level;
    closing_step_ = 0;
    if (stores_.empty() || code_.is_hourly) return;
    for (const Carrier carrier : carriers) {
      price_scores_[carrier] = daily_scores(day.price[carrier], day);
      load_scores_[carrier] = daily_scores(day.load_kw[carrier], day);
    }
  }

  [[nodiscard]] HWY_INLINE Vec beyond_rounding(Vec amount) const {
    return hn::IfThenElseZero(hn::Abs(amount) > splat(1e-10 * scale_kw_), hn::Abs(amount));
  }

  [[nodiscard]] HWY_INLINE Pair sum(Pair PartLanes::*field, std::size_t first, std::size_t end) const {
    Pair total = nothing();
    for (std::size_t i = first; i < end; ++i)
      total = {total[electricity] + (parts_[i].*field)[electricity], total[heat] + (parts_[i].*field)[heat]};
    return total;
  }

  [[nodiscard]] HWY_INLINE Pair load_less(const Pair& fed_kw) const {
    return {splat(day_->load_kw[electricity][step_]) - fed_kw[electricity],
            splat(day_->load_kw[heat][step_]) - fed_kw[heat]};
  }

  /// The stores decide first, then the CHP units, and the converters take the rest; each leaves the later ones no more
  /// and no less than they can do. Returns what is missing from the balances.
  Pair dispatch() {
    ask_stores();
    hold_stores(sum(&PartLanes::least_kw, 0, hub_.store_part(0)), sum(&PartLanes::most_kw, 0, hub_.store_part(0)));
    for (std::size_t i = 0; i < hub_.chps.size(); ++i) decide_chp(i);
    // A polygon is smaller than its box, so the stores may have to give way again.
    const Pair chp_kw = sum(&PartLanes::fed_kw, hub_.chp_part(0), hub_.store_part(0));
    hold_stores(plus(chp_kw, sum(&PartLanes::least_kw, 0, hub_.chp_part(0))),
                plus(chp_kw, sum(&PartLanes::most_kw, 0, hub_.chp_part(0))));
    Pair rest_kw = load_less(sum(&PartLanes::fed_kw, hub_.chp_part(0), parts_.size()));
    for (std::size_t i = 0; i < hub_.converters.size(); ++i) decide_converter(i, rest_kw[hub_.converters[i].carrier]);
    return rest_kw;
  }

  /// Each stays where it can still be back at its first level when the day ends.
  void ask_stores() {
    for (closing_step_ = std::max(closing_step_, step_); !stores_.empty() && !day_->closes(closing_step_);)
      ++closing_step_;
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const auto& [sized, first_level, rule] = stores_[i];
      const Carrier carrier = hub_.stores[i].carrier;
      PartLanes& part = parts_[hub_.store_part(i)];
      const Vec reach_kw = sized.power_kw * splat(static_cast<double>(closing_step_ - step_));
      const Vec floor = hn::Max(first_level - reach_kw * sized.gain, zero());
      const Vec ceiling = hn::Min(first_level + reach_kw * sized.drain, sized.usable_kwh);
      part.least_kw[carrier] = sized.discharge_kw(part.level, ceiling) - sized.charge_kw(part.level, ceiling);
      part.most_kw[carrier] = sized.discharge_kw(part.level, floor) - sized.charge_kw(part.level, floor);
      const Vec request_kw = code_.is_hourly ? gene(row_ + code_.store_column(i))
                                             : sized.power_kw * rule.charging_share(price_scores_[carrier][step_],
                                                                                    load_scores_[carrier][step_]);
      part.fed_kw[carrier] = clamp(hn::Neg(request_kw), part.least_kw[carrier], part.most_kw[carrier]);
    }
  }

  /// Moves them in turn until what they leave of each load lies between what the others can give.
  void hold_stores(const Pair& others_least_kw, const Pair& others_most_kw) {
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const Carrier carrier = hub_.stores[i].carrier;
      PartLanes& part = parts_[hub_.store_part(i)];
      const Vec rest_kw = load_less(sum(&PartLanes::fed_kw, hub_.store_part(0), parts_.size()))[carrier];
      const Vec least_kw = carrier == heat && hub_.may_dump_heat ? rest_kw : others_least_kw[carrier];
      part.fed_kw[carrier] = clamp(part.fed_kw[carrier] + (rest_kw - clamp(rest_kw, least_kw, others_most_kw[carrier])),
                                   part.least_kw[carrier], part.most_kw[carrier]);
    }
  }

  /// What all CHP units of a type must and may give.
  struct ChpTask {
    Pair least_kw;
    Pair most_kw;
  };

  struct ChpChoice {
    ChpPoint point;
    Vec cost;
  };

  [[nodiscard]] ChpChoice choose_point(std::size_t index, const ChpTask& task, Vec running) const {
    const Chp& chp = hub_.chps[index];
    const Vec share = splat(1) / hn::Max(running, splat(1));
    const Vec most_heat_kw = hub_.may_dump_heat ? running * splat(chp.output_kw(heat).high) : task.most_kw[heat];
    const ChpRoom room(chp.region, {task.least_kw[electricity] * share, task.least_kw[heat] * share},
                       {task.most_kw[electricity] * share, most_heat_kw * share});
    if (code_.is_hourly)
      return {room.nearest(
                  {gene(row_ + code_.chp_column(index)) * share, gene(row_ + code_.chp_column(index) + 1) * share}),
              zero()};
    const ChpMarket market{worth_[electricity] * splat(day_->price[electricity][step_] / best_efficiency_[electricity]),
                           worth_[heat] * splat(day_->price[heat][step_] / best_efficiency_[heat]),
                           task.most_kw[heat] * share, splat(day_->price[heat][step_])};
    const ChpPoint point = market.cheapest(chp.fuel, room);
    const Vec electric_kw = running * point.electric_kw;
    const Vec heat_kw = running * point.heat_kw;
    const Vec miss_kw =
        beyond_rounding(electric_kw - clamp(electric_kw, task.least_kw[electricity], task.most_kw[electricity])) +
        beyond_rounding(heat_kw - clamp(heat_kw, task.least_kw[heat], most_heat_kw));
    return {point, running * market.net_cost(chp.fuel, point) + miss_kw * splat(1e12)};
  }

  void decide_chp(std::size_t index) {
    const std::size_t own = hub_.chp_part(index);
    PartLanes& part = parts_[own];
    const Pair fed_kw = plus(sum(&PartLanes::fed_kw, hub_.chp_part(0), own),
                             sum(&PartLanes::fed_kw, hub_.store_part(0), parts_.size()));
    const ChpTask task{load_less(plus(fed_kw, plus(sum(&PartLanes::most_kw, 0, hub_.chp_part(0)),
                                                   sum(&PartLanes::most_kw, own + 1, hub_.store_part(0))))),
                       load_less(plus(fed_kw, plus(sum(&PartLanes::least_kw, 0, hub_.chp_part(0)),
                                                   sum(&PartLanes::least_kw, own + 1, hub_.store_part(0)))))};
    part.running = hub_.may_switch_off && code_.is_hourly
                       ? hn::Min(part.units, gene(row_ + code_.chp_column(index) + 2))
                       : part.units;
    ChpChoice best = choose_point(index, task, part.running);
    for (int fewer = 0; hub_.may_switch_off && !code_.is_hourly && any(part.units > splat(fewer)); ++fewer) {
      const ChpChoice other = choose_point(index, task, splat(fewer));
      const Mask wins = hn::And(part.units > splat(fewer), other.cost < best.cost);
      best = {{hn::IfThenElse(wins, other.point.electric_kw, best.point.electric_kw),
               hn::IfThenElse(wins, other.point.heat_kw, best.point.heat_kw)},
              hn::IfThenElse(wins, other.cost, best.cost)};
      part.running = hn::IfThenElse(wins, splat(fewer), part.running);
    }
    part.fed_kw = {part.running * best.point.electric_kw, part.running * best.point.heat_kw};
    part.reserve_kw = chp_reserve_kw(hub_, hub_.chps[index], {best.point.electric_kw, best.point.heat_kw});
  }

  void decide_converter(std::size_t index, Vec& rest_kw) {
    const Converter& unit = hub_.converters[index];
    const Carrier carrier = unit.carrier;
    PartLanes& part = parts_[index];
    const Vec later_most_kw = sum(&PartLanes::most_kw, index + 1, hub_.chp_part(0))[carrier];
    const Vec even_kw = rest_kw * part.most_kw[carrier] / hn::Max(part.most_kw[carrier] + later_most_kw, splat(1e-100));
    const Vec first_kw = hn::Min(rest_kw, part.most_kw[carrier]);
    Vec kw = code_.is_hourly ? gene(row_ + index) : first_kw + evenness_[carrier] * (even_kw - first_kw);
    const bool may_exceed = carrier == heat && hub_.may_dump_heat;
    kw = hn::Max(kw, rest_kw - later_most_kw);
    if (!may_exceed || !code_.is_hourly)
      kw = hn::Min(kw, rest_kw - sum(&PartLanes::least_kw, index + 1, hub_.chp_part(0))[carrier]);
    kw = clamp(kw, part.least_kw[carrier], part.most_kw[carrier]);
    if (hub_.may_switch_off) kw = switch_converters(index, kw, rest_kw, may_exceed);
    part.fed_kw[carrier] = kw;
    part.reserve_kw[carrier] =
        clamp(splat(unit.output_kw.high) - part.each_kw(carrier), zero(), splat(unit.ramp_kw[carrier]));
    rest_kw = rest_kw - kw;
  }

  /// As many run as their minimum allows, since that gives the most reserve. It leaves the later types nothing, or
  /// enough for one to run.
  Vec switch_converters(std::size_t index, Vec kw, Vec rest_kw, bool may_exceed) {
    const Converter& unit = hub_.converters[index];
    PartLanes& part = parts_[index];
    if (may_exceed) {
      const Vec needed = hn::Ceil(kw * splat(1 / unit.output_kw.high) - splat(1e-11));
      kw = hn::Max(kw, needed * splat(unit.output_kw.low));
    } else {
      Vec next_least_kw = splat(1e100);
      for (std::size_t later = index + 1; later < hub_.converters.size(); ++later) {
        if (hub_.converters[later].carrier == unit.carrier)
          next_least_kw =
              hn::IfThenElse(parts_[later].units > zero(),
                             hn::Min(next_least_kw, splat(hub_.converters[later].output_kw.low)), next_least_kw);
      }
      const Mask leaves_too_little =
          hn::And(beyond_rounding(rest_kw - kw) > zero(), hn::And(rest_kw > kw, rest_kw - kw < next_least_kw));
      const Vec less_kw = hn::IfThenElse(rest_kw > next_least_kw, rest_kw - next_least_kw, kw);
      kw = hn::IfThenElse(leaves_too_little, hn::IfThenElse(rest_kw <= part.most_kw[unit.carrier], rest_kw, less_kw),
                          kw);
    }
    if (unit.output_kw.low > 0)
      part.running = hn::Min(part.units, hn::Floor(kw * splat((1 + 1e-11) / unit.output_kw.low)));
    return hn::Min(kw, part.running * splat(unit.output_kw.high));
  }

  /// Returns by how much they miss their first level, if the day ends here.
  Vec advance_stores() {
    Vec miss_kwh = zero();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      PartLanes& part = parts_[hub_.store_part(i)];
      part.level = stores_[i].sized.after(part.level, hn::Neg(part.fed_kw[hub_.stores[i].carrier]));
      if (step_ == closing_step_) miss_kwh = miss_kwh + beyond_rounding(part.level - stores_[i].first_level);
    }
    return miss_kwh;
  }

  void record(const Pair& bought_kw, const Pair& expected_kw, Vec dumped_kw, HubOperation& operation) const {
    for (const Carrier carrier : carriers) {
      for (std::size_t i = 0; i < parts_.size(); ++i)
        append_first_lane(operation.parts[i].fed_kw[carrier], parts_[i].fed_kw[carrier]);
      append_first_lane(operation.bought_kw[carrier], bought_kw[carrier]);
      append_first_lane(operation.not_served_kw[carrier], expected_kw[carrier]);
    }
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      append_first_lane(operation.parts[i].running, parts_[i].running);
      append_first_lane(operation.parts[i].level_kwh, parts_[i].level);
    }
    append_first_lane(operation.dumped_kw, dumped_kw);
  }

  Pair evenness_ = nothing();
  Pair worth_ = nothing();
  const HubCode& code_;
  const HubModel& hub_;
  std::span<const HubGenes> candidates_;
  std::vector<PartLanes> parts_;
  std::vector<StoreLanes> stores_;
  ByCarrier<double> best_efficiency_ = {1, 1};
  ByCarrier<std::vector<double>> price_scores_;
  ByCarrier<std::vector<double>> load_scores_;
  const HubDay* day_ = nullptr;
  double scale_kw_ = 1;
  std::size_t step_ = 0;
  std::size_t closing_step_ = 0;
  std::size_t row_ = 0;  ///< Where this step's hourly genes start.
};

void run_hub_lanes(const HubCode& code, std::span<const HubGenes> candidates, std::span<HubTotals<double>> years,
                   std::span<HubOperation> operations) {
  for (std::size_t first = 0; first < candidates.size(); first += lane_count) {
    const std::size_t count = std::min(lane_count, candidates.size() - first);
    HubRun lanes(code, candidates.subspan(first, count));
    for (std::size_t i = 0; i < code.hub.days.size(); ++i) {
      const std::array<HubTotals<double>, lane_count> totals =
          lanes.run(i, operations.empty() ? nullptr : &operations[i]);
      for (std::size_t lane = 0; lane < count; ++lane)
        years[first + lane].add(yearly_weight(code.hub.days[i], code.hub.days[i].horizon), totals[lane]);
      if (!operations.empty()) operations[i].totals = totals.front();
    }
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::hub::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::hub {

HWY_EXPORT(run_hub_lanes);

std::vector<HubTotals<double>> run_hub(const HubCode& code, std::span<const std::span<const double>> candidates) {
  std::vector<HubTotals<double>> years(candidates.size());
  HWY_DYNAMIC_DISPATCH(run_hub_lanes)(code, candidates, years, {});
  return years;
}

std::vector<HubOperation> operate_hub(const HubCode& code, std::span<const double> genes) {
  std::vector<HubOperation> operations(code.hub.days.size(),
                                       {{}, std::vector<HubOperation::Part>(code.hub.part_count())});
  HubTotals<double> year;
  HWY_DYNAMIC_DISPATCH(run_hub_lanes)(code, {&genes, 1}, {&year, 1}, operations);
  return operations;
}

}  // namespace gridfront::detail::problems::hub
#endif
