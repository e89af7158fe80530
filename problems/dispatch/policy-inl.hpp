// What a policy asks of each store, for a block of candidates.
#if defined(GRIDFRONT_DISPATCH_POLICY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_DISPATCH_POLICY_INL
#undef GRIDFRONT_DISPATCH_POLICY_INL
#else
#define GRIDFRONT_DISPATCH_POLICY_INL
#endif

#include <cmath>

#include "gridfront/framework/simd/floats-inl.hpp"
#include "gridfront/framework/solution.hpp"
#include "gridfront/problems/dispatch/policy.hpp"
#include "gridfront/problems/repair/repair-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::dispatch::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

/// One store's rule in each lane. Its powers are in units of the one that would empty it in a step.
struct Trader {
  std::array<FloatLanes, Rule::term_count> terms;
  double floor = 0;
  double per_span = 1;
  double unit_kw = 1;
  double charge_kw_per_level = 0;
  double discharge_kw_per_level = 0;
  float filling_power = 0;  ///< The one that would fill it in a step.
  float bought_per_delivered = 1;
  float least_power = 0;  ///< At its target, it would otherwise run on the rounding error.
  float rated_power = 0;
  float pulse_power = 0;  ///< The most beyond that.
  bool persists = false;
  bool follows_carbon = false;

  Trader(const Store& store, bool with_carbon)
      : floor(store.levels.low),
        per_span(store.levels.high > floor ? 1 / (store.levels.high - floor) : 1),
        charge_kw_per_level(store.charge.kw_by_level.last().y / std::max(store.charge.kw_by_level.last().x, 1e-300)),
        discharge_kw_per_level(store.kwh_per_level() / store.step_hours),
        filling_power(static_cast<float>(charge_kw_per_level / discharge_kw_per_level)),
        bought_per_delivered(static_cast<float>(1 / store.round_trip_efficiency())),
        persists(store.startup_cost > 0),
        follows_carbon(with_carbon) {
    terms[Rule::slope].values.fill(1);  // Spare lanes must not divide by zero.
    unit_kw = discharge_kw_per_level / per_span;
    rated_power = power_of(store.rated_discharge_kw);
    pulse_power = power_of(store.discharge.max_kw() - store.rated_discharge_kw);
    least_power = std::min(1e-6F, 1e-3F * rated_power);
  }

  [[nodiscard]] float power_of(double kw) const { return static_cast<float>(kw / unit_kw); }
};

/// A Rule in one step, for one vector of lanes. `Extras` is false for a plain battery, which has no use for them.
template <bool Extras>
class Valuation {
 public:
  HWY_INLINE Valuation(const Trader& trader, const Outlook& now, const StoreLanes& lanes, std::size_t lane)
      : trader_(trader), now_(now), lane_(lane), import_cost_(splat_float(now.import_price) + term(Rule::premium)) {
    FloatVec value = (splat_float(now.mean_price) + term(Rule::worth) +
                      term(Rule::worth_by_spread) * splat_float(now.price_spread)) +
                     (term(Rule::worth_by_near_price) * splat_float(now.near_price_lead) +
                      term(Rule::worth_by_far_price) * splat_float(now.far_price_lead));
    FloatVec pivot = (term(Rule::level) + term(Rule::level_by_reserve) * splat_float(now.reserve) +
                      term(Rule::level_by_price_rank) * splat_float(now.price_rank)) +
                     (term(Rule::level_by_near_net_load) * splat_float(now.near_net_load) +
                      term(Rule::level_by_far_net_load) * splat_float(now.far_net_load));
    if (Extras && trader.persists) {
      const FloatVec way = narrow(lane, [&](std::size_t i) HWY_ATTR { return lanes.power_kw.at(i); });
      pivot = pivot + hn::IfThenZeroElse(way == splat_float(0), hn::CopySign(term(Rule::persistence), way));
    }
    if (Extras && trader.follows_carbon) {
      value = value + term(Rule::worth_by_co2) * splat_float(now.co2_ahead);
      import_cost_ = import_cost_ + term(Rule::premium_by_co2) * splat_float(now.co2);
    }
    const auto share_at = [&](std::size_t i)
                              HWY_ATTR { return (lanes.level.at(i) - splat(trader.floor)) * splat(trader.per_span); };
    to_pivot_ = pivot - narrow(lane, share_at);
    level_per_price_ =
        splat_float(1) / (term(Rule::slope) + term(Rule::slope_by_spread) * splat_float(now.price_spread));
    bid_ = value - term(Rule::margin);
    ask_ = value + term(Rule::margin) + splat_float(now.upkeep);
  }

  /// The four trades, each up to the level at which it stops paying. Lanes that all have a surplus need not ask what
  /// to give the load, and the other way round.
  template <bool AnySurplus, bool AnyDeficit>
  [[nodiscard]] HWY_INLINE FloatVec power(FloatVec surplus, bool exports) const {
    const FloatVec export_price = splat_float(now_.export_price);
    FloatVec charge = hn::Max(buying_at(import_cost_), splat_float(0));
    if (AnySurplus) charge = hn::Max(charge, hn::Min(buying_at(export_price), surplus));
    FloatVec discharge = exports ? hn::Min(selling_at(export_price), splat_float(0)) : splat_float(0);
    if (AnyDeficit) discharge = hn::Min(discharge, hn::Max(selling_at(import_cost_), surplus));
    const FloatVec sum = charge + discharge;
    return hn::IfThenElseZero(hn::Abs(sum) > splat_float(trader_.least_power), sum);
  }

 private:
  [[nodiscard]] HWY_INLINE FloatVec term(Rule::Term which) const { return trader_.terms[which].at(lane_); }

  [[nodiscard]] HWY_INLINE FloatVec buying_at(FloatVec price) const {
    return (to_pivot_ + level_per_price_ * (bid_ - price * splat_float(trader_.bought_per_delivered))) *
           splat_float(trader_.filling_power);
  }

  /// Up to the rating as it pays, and beyond it only as far as pays at the pulse's efficiency.
  [[nodiscard]] HWY_INLINE FloatVec selling_at(FloatVec price) const {
    const FloatVec power = to_pivot_ + level_per_price_ * (ask_ - price);
    if (!Extras || trader_.pulse_power == 0) return power;
    const FloatVec rated = splat_float(-trader_.rated_power);
    const FloatVec pulse = to_pivot_ + level_per_price_ * (ask_ - price * term(Rule::pulse_efficiency));
    return hn::Max(power,
                   hn::Min(hn::Max(pulse, rated - term(Rule::pulse_limit) * splat_float(trader_.pulse_power)), rated));
  }

  const Trader& trader_;
  const Outlook& now_;
  std::size_t lane_;
  FloatVec import_cost_;
  FloatVec to_pivot_;
  FloatVec level_per_price_;
  FloatVec bid_;
  FloatVec ask_;
};

class PolicyRequests {
 public:
  PolicyRequests(const Plant& plant, const Fleet& fleet, const Policy& policy,
                 std::span<const std::span<const double>> block)
      : plant_(plant), fleet_(fleet), policy_(policy), width_(block.size()) {
    for (const Store& design : fleet.stores) {
      const std::size_t store = traders_.size();
      Trader& trader = traders_.emplace_back(design, policy.follows_carbon());
      for (std::size_t candidate = 0; candidate < block.size(); ++candidate) {
        const Rule rule = policy.decode(block[candidate], store);
        for (std::size_t term = 0; term < Rule::term_count; ++term)
          trader.terms[term].values[candidate] = rule.terms[term];
      }
    }
  }

  /// Stores choose in turn, each facing the net load that those before it leave.
  HWY_INLINE void write(std::size_t step, std::span<StoreLanes> stores) {
    for (std::size_t store = 0; store < stores.size(); ++store) {
      const Trader& trader = traders_[store];
      if (store > 0) {
        request_later(step, trader, stores[store]);
      } else if (trader.pulse_power > 0 || trader.persists || trader.follows_carbon) {
        request_first<true>(step, trader, stores[store]);
      } else {
        request_first<false>(step, trader, stores[store]);
      }
      keep_welcome(step, store, stores[store]);
      if (store + 1 < stores.size()) pass_on(step, store, stores[store]);
    }
  }

 private:
  [[nodiscard]] HWY_INLINE Vec surplus_kw(std::size_t step, std::size_t store, std::size_t lane) const {
    return store == 0 ? splat(-plant_.net_load_kw(step)) : surplus_kw_.at(lane);
  }

  template <bool Extras>
  HWY_INLINE void request_first(std::size_t step, const Trader& trader, StoreLanes& lanes) const {
    if (plant_.net_load_kw(step) < 0) {
      request_first<Extras, true>(step, trader, lanes);
    } else {
      request_first<Extras, false>(step, trader, lanes);
    }
  }

  /// A store that follows the surplus or the deficit is given it in full precision, or it would leave crumbs to trade.
  template <bool Extras, bool HasSurplus>
  HWY_INLINE void request_first(std::size_t step, const Trader& trader, StoreLanes& lanes) const {
    const Outlook now = policy_.outlook(step);
    const bool exports = plant_.grid.export_room_kw(step) > 0;
    const Vec kw = splat(-plant_.net_load_kw(step));
    const Vec unit_kw = splat(trader.unit_kw);
    const float surplus = trader.power_of(-plant_.net_load_kw(step));
    const auto choose = [&](std::size_t lane) HWY_ATTR {
      return Valuation<Extras>(trader, now, lanes, lane)
          .template power<HasSurplus, !HasSurplus>(splat_float(surplus), exports);
    };
    for_each_vector_pair<float_lane_count>(width_, choose, [&](std::size_t lane, FloatVec chosen) HWY_ATTR {
      widen(chosen, lane, [&](std::size_t i, Vec power) HWY_ATTR {
        lanes.power_kw.set(i, hn::IfThenElse(power == splat(surplus), kw, power * unit_kw));
      });
    });
  }

  void request_later(std::size_t step, const Trader& trader, StoreLanes& lanes) const {
    const Outlook now = policy_.outlook(step);
    const bool exports = plant_.grid.export_room_kw(step) > 0;
    const Vec per_unit = splat(1 / trader.unit_kw);
    for (std::size_t lane = 0, width = width_; lane < width; lane += float_lane_count) {
      const FloatVec surplus = narrow(lane, [&](std::size_t i) HWY_ATTR { return surplus_kw_.at(i) * per_unit; });
      const FloatVec power = Valuation<true>(trader, now, lanes, lane).power<true, true>(surplus, exports);
      widen(power, lane,
            [&](std::size_t i, Vec wide) HWY_ATTR { lanes.power_kw.set(i, wide * splat(trader.unit_kw)); });
      widen(power - surplus, lane, [&](std::size_t i, Vec beyond) HWY_ATTR {
        lanes.power_kw.set(i, hn::IfThenElse(beyond == zero(), surplus_kw_.at(i), lanes.power_kw.at(i)));
      });
    }
  }

  /// Whatever the rule says, lost load is covered, and a surplus beyond the export limit is stored. Not so one that a
  /// negative price curtails: that is free, and the room may be worth keeping for imports that pay.
  HWY_INLINE void keep_welcome(std::size_t step, std::size_t store, StoreLanes& lanes) const {
    const Grid& grid = plant_.grid;
    const Range net_kw = {grid.export_price[step] < 0 ? -infinity : -grid.export_limit_kw, grid.import_limit_kw};
    if (net_kw.low == -infinity && net_kw.high == infinity) return;
    const Store& design = fleet_.stores[store];
    const Vec least_kw = splat(1e-9 * design.charge.max_kw());
    const Vec least_discharge_kw = splat(-design.discharge.min_kw());
    for (std::size_t lane = 0, width = width_; lane < width; lane += lane_count) {
      const Vec own_kw = surplus_kw(step, store, lane);
      Vec most_kw = splat(net_kw.high) + own_kw;
      // Repair would round a small deficit down to standing still, so ask for a whole minimum flow.
      most_kw = hn::IfThenElse(most_kw < hn::Neg(least_kw), hn::Min(most_kw, least_discharge_kw), most_kw);
      const Vec kw = clamp(lanes.power_kw.at(lane), splat(net_kw.low) + own_kw, most_kw);
      lanes.power_kw.set(lane, hn::IfThenElseZero(hn::Abs(kw) > least_kw, kw));
    }
  }

  /// Leaves the next store the surplus after about what repair will make of this one's request.
  HWY_INLINE void pass_on(std::size_t step, std::size_t store, const StoreLanes& lanes) {
    const Range levels = fleet_.stores[store].levels;
    const Range power_kw = fleet_.stores[store].power_kw();
    const Trader& trader = traders_[store];
    for (std::size_t lane = 0, width = width_; lane < width; lane += lane_count) {
      const Vec level = lanes.level.at(lane);
      const Vec likely_kw =
          clamp(lanes.power_kw.at(lane),
                hn::Max(splat(power_kw.low), (splat(levels.low) - level) * splat(trader.discharge_kw_per_level)),
                hn::Min(splat(power_kw.high), (splat(levels.high) - level) * splat(trader.charge_kw_per_level)));
      surplus_kw_.set(lane, surplus_kw(step, store, lane) - likely_kw);
    }
  }

  Lanes surplus_kw_;
  const Plant& plant_;
  const Fleet& fleet_;
  const Policy& policy_;
  std::size_t width_;
  std::vector<Trader> traders_;
};

}  // namespace gridfront::detail::problems::dispatch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
