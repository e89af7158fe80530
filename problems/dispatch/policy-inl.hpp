// What a policy asks of each store, for a block of candidates.
#if defined(GRIDFRONT_DISPATCH_POLICY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_DISPATCH_POLICY_INL
#undef GRIDFRONT_DISPATCH_POLICY_INL
#else
#define GRIDFRONT_DISPATCH_POLICY_INL
#endif

#include "gridfront/framework/solution.hpp"
#include "gridfront/problems/dispatch/policy.hpp"
#include "gridfront/problems/repair/repair-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::HWY_NAMESPACE {

class PolicyRequests {
 public:
  PolicyRequests(const Plant& plant, const Fleet& fleet, const Policy& policy,
                 std::span<const std::span<const double>> block)
      : plant_(plant), fleet_(fleet), policy_(policy), width_(block.size()), traders_(fleet.stores.size()) {
    for (std::size_t store = 0; store < traders_.size(); ++store) {
      const Store& design = fleet.stores[store];
      Trader& trader = traders_[store];
      trader.terms[Rule::slope].values.fill(1);  // Spare lanes must not divide by zero.
      trader.charge_kw_per_level =
          design.charge.kw_by_level.last().y / std::max(design.charge.kw_by_level.last().x, 1e-300);
      trader.discharge_kw_per_level = design.kwh_per_level() / design.step_hours;
      trader.bought_per_delivered = 1 / design.round_trip_efficiency();
      trader.least_kw = 1e-9 * design.charge.max_kw();
      trader.pulses = design.can_pulse();
      trader.has_extras =
          traders_.size() > 1 || !design.is_linear() || design.startup_cost > 0 || policy.follows_carbon();
    }
    for (std::size_t candidate = 0; candidate < block.size(); ++candidate) {
      const std::vector<Rule> rules = policy.decode(block[candidate]);
      for (std::size_t store = 0; store < rules.size(); ++store) {
        for (std::size_t term = 0; term < Rule::term_count; ++term) {
          traders_[store].terms[term].values[candidate] = rules[store].terms[term];
        }
      }
    }
  }

  /// Stores choose in turn, each facing the net load that those before it leave.
  HWY_INLINE void write(std::size_t step, std::span<StoreLanes> stores) {
    for (std::size_t store = 0; store < stores.size(); ++store) {
      if (traders_[store].has_extras) {
        request<true>(step, store, stores[store]);
      } else {
        request<false>(step, store, stores[store]);
      }
    }
  }

 private:
  struct Trader {
    std::array<Lanes, Rule::term_count> terms;
    double charge_kw_per_level = 0;
    double discharge_kw_per_level = 0;
    double bought_per_delivered = 1;
    double least_kw = 0;
    bool pulses = false;
    bool has_extras = false;
  };

  /// A Rule in one step.
  struct Valuation {
    Vec value;
    Vec import_cost;
    Vec to_pivot;
    Vec level_per_price;

    /// The change of level after which a delivered kWh is worth `advantage` less than at the pivot.
    [[nodiscard]] HWY_INLINE Vec change_for(Vec advantage) const { return to_pivot + level_per_price * advantage; }
  };

  /// A step's prices and outlook, copied so that the loop over lanes can keep them in registers.
  struct Market {
    Outlook ahead;
    CarbonOutlook carbon;
    double import_price;
    double export_price;
    double upkeep;
    bool exports;
    Range welcome_net_kw;  ///< Whatever the rule says, a store keeps the net load within this.
  };

  [[nodiscard]] HWY_INLINE Market market_at(std::size_t step) const {
    const Grid& grid = plant_.grid;
    // Lost load is covered, and a surplus beyond the export limit is stored. Not so one that a negative price curtails:
    // that is free, and the room may be worth keeping for imports that pay.
    return {.ahead = policy_.outlook(step),
            .carbon = policy_.carbon(step),
            .import_price = grid.import_price[step],
            .export_price = std::max(grid.export_price[step], 0.0),
            .upkeep = plant_.upkeep(step),
            .exports = grid.export_room_kw(step) > 0,
            .welcome_net_kw = {grid.export_price[step] < 0 ? -infinity : -grid.export_limit_kw, grid.import_limit_kw}};
  }

  /// `Extras` is false for a lone plain battery, the commonest plant, which then skips what it has no use for.
  template <bool Extras>
  HWY_INLINE void request(std::size_t step, std::size_t store, StoreLanes& lanes) {
    const Market market = market_at(step);
    const Vec net_load_kw = all(plant_.net_load_kw(step));
    const Vec least_kw = all(traders_[store].least_kw);
    const Vec least_discharge_kw = all(-fleet_.stores[store].discharge.min_kw());
    for (std::size_t lane = 0, width = width_; lane < width; lane += lane_count) {
      const Vec surplus_kw = hn::Neg(Extras && store > 0 ? net_kw_.at(lane) : net_load_kw);
      const Valuation rule = valuation<Extras>(market, store, lanes, lane);
      Vec most_kw = all(market.welcome_net_kw.high) + surplus_kw;
      // Repair would round a small deficit down to standing still, so ask for a whole minimum flow.
      if (Extras) most_kw = hn::IfThenElse(most_kw < hn::Neg(least_kw), hn::Min(most_kw, least_discharge_kw), most_kw);
      const Vec kw = clamp(trade_kw<Extras>(market, rule, surplus_kw, store, lane),
                           all(market.welcome_net_kw.low) + surplus_kw, most_kw);
      // At its target, a store would otherwise run on the rounding error.
      lanes.power_kw.set(lane, hn::IfThenElseZero(hn::Abs(kw) > least_kw, kw));
      if (Extras && store + 1 < traders_.size())
        net_kw_.set(lane, likely_kw(kw, lanes.level.at(lane), store) - surplus_kw);
    }
  }

  template <bool Extras>
  [[nodiscard]] HWY_INLINE Valuation valuation(const Market& market, std::size_t store, const StoreLanes& lanes,
                                               std::size_t lane) const {
    const auto& terms = traders_[store].terms;
    const Outlook& ahead = market.ahead;
    Vec value = all(ahead.mean_price) + terms[Rule::worth].at(lane) +
                terms[Rule::worth_by_spread].at(lane) * all(ahead.price_spread) +
                (terms[Rule::worth_by_near_price].at(lane) * all(ahead.near_price_lead) +
                 terms[Rule::worth_by_far_price].at(lane) * all(ahead.far_price_lead));
    Vec pivot = terms[Rule::level].at(lane) + terms[Rule::level_by_reserve].at(lane) * all(ahead.reserve) +
                (terms[Rule::level_by_near_net_load].at(lane) * all(ahead.near_net_load) +
                 terms[Rule::level_by_far_net_load].at(lane) * all(ahead.far_net_load));
    Vec import_cost = all(market.import_price) + terms[Rule::premium].at(lane);
    if (Extras && fleet_.stores[store].startup_cost > 0)
      pivot = pivot + persistence(traders_[store], lanes.power_kw.at(lane), lane);
    if (Extras && policy_.follows_carbon()) {
      value = value + terms[Rule::worth_by_co2].at(lane) * all(market.carbon.ahead);
      import_cost = import_cost + terms[Rule::premium_by_co2].at(lane) * all(market.carbon.now);
    }
    const Vec slope = terms[Rule::slope].at(lane) + terms[Rule::slope_by_spread].at(lane) * all(ahead.price_spread);
    return {value, import_cost, pivot - lanes.level.at(lane), all(1) / slope};
  }

  /// The four trades, each up to the level at which it stops paying.
  template <bool Extras>
  [[nodiscard]] HWY_INLINE Vec trade_kw(const Market& market, const Valuation& rule, Vec surplus_kw, std::size_t store,
                                        std::size_t lane) const {
    const Trader& trader = traders_[store];
    const Vec margin = trader.terms[Rule::margin].at(lane);
    const Vec export_price = all(market.export_price);

    const Vec bid = rule.value - margin;
    const Vec losses = all(trader.bought_per_delivered);
    const Vec from_grid_kw = rule.change_for(bid - rule.import_cost * losses) * all(trader.charge_kw_per_level);
    const Vec from_surplus_kw = rule.change_for(bid - export_price * losses) * all(trader.charge_kw_per_level);

    const Vec ask = rule.value + margin + all(market.upkeep);
    Vec to_load_kw = rule.change_for(ask - rule.import_cost) * all(trader.discharge_kw_per_level);
    Vec to_grid_kw = market.exports ? rule.change_for(ask - export_price) * all(trader.discharge_kw_per_level) : zero();
    if (Extras && trader.pulses) {
      to_load_kw = with_pulse(to_load_kw, rule, ask, rule.import_cost, store, lane);
      to_grid_kw = with_pulse(to_grid_kw, rule, ask, export_price, store, lane);
    }
    return hn::Max(hn::Max(from_grid_kw, hn::Min(from_surplus_kw, surplus_kw)), zero()) +
           hn::Min(hn::Min(to_grid_kw, hn::Max(to_load_kw, surplus_kw)), zero());
  }

  HWY_INLINE static Vec persistence(const Trader& trader, Vec last_kw, std::size_t lane) {
    return hn::IfThenZeroElse(last_kw == zero(), hn::CopySign(trader.terms[Rule::persistence].at(lane), last_kw));
  }

  /// Discharge up to the rating as asked, and beyond it only as far as pays at the pulse's efficiency.
  [[nodiscard]] HWY_INLINE Vec with_pulse(Vec kw, const Valuation& rule, Vec ask, Vec price, std::size_t store,
                                          std::size_t lane) const {
    const Trader& trader = traders_[store];
    const Vec pulse_kw = rule.change_for(ask - price * trader.terms[Rule::pulse_efficiency].at(lane)) *
                         all(trader.discharge_kw_per_level);
    return hn::Max(kw, clamp(pulse_kw, hn::Neg(trader.terms[Rule::pulse_limit_kw].at(lane)),
                             all(-fleet_.stores[store].rated_discharge_kw)));
  }

  /// About what repair will make of a request.
  [[nodiscard]] HWY_INLINE Vec likely_kw(Vec kw, Vec level, std::size_t store) const {
    const Store& design = fleet_.stores[store];
    const Trader& trader = traders_[store];
    return clamp(
        kw, hn::Max(all(design.power_kw().low), (all(design.levels.low) - level) * all(trader.discharge_kw_per_level)),
        hn::Min(all(design.power_kw().high), (all(design.levels.high) - level) * all(trader.charge_kw_per_level)));
  }

  Lanes net_kw_;
  const Plant& plant_;
  const Fleet& fleet_;
  const Policy& policy_;
  std::size_t width_;
  std::vector<Trader> traders_;
};

}  // namespace gridfront::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
