// What a policy asks of each store, for a block of candidates.
#if defined(GRIDFRONT_DISPATCH_POLICY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_DISPATCH_POLICY_INL
#undef GRIDFRONT_DISPATCH_POLICY_INL
#else
#define GRIDFRONT_DISPATCH_POLICY_INL
#endif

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
  void write(std::size_t step, std::span<StoreLanes> stores) {
    for (std::size_t store = 0; store < stores.size(); ++store) {
      const Store& design = fleet_.stores[store];
      if (stores.size() > 1 || design.can_pulse() || design.startup_cost > 0) {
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
  };

  /// A Rule in one step.
  struct Valuation {
    Vec to_pivot;
    Vec level_per_price;

    /// The change of level after which a delivered kWh is worth `advantage` less than at the pivot.
    [[nodiscard]] HWY_INLINE Vec change_for(Vec advantage) const { return to_pivot + level_per_price * advantage; }
  };

  /// `Extras` is false for a lone plain battery, the commonest plant, which then skips what it has no use for.
  template <bool Extras>
  HWY_INLINE void request(std::size_t step, std::size_t store, StoreLanes& lanes) {
    const Store& design = fleet_.stores[store];
    const Trader& trader = traders_[store];
    const auto& terms = trader.terms;
    const Outlook ahead = policy_.outlook(step);
    const Vec import_price = all(plant_.grid.import_price[step]);
    const Vec export_price = all(std::max(plant_.grid.export_price[step], 0.0));  // Curtailing is free.
    const Vec upkeep = all(plant_.upkeep(step));
    const Vec net_load_kw = all(plant_.net_load_kw(step));
    const Vec to_charge_kw = all(trader.charge_kw_per_level);
    const Vec to_discharge_kw = all(trader.discharge_kw_per_level);
    const Vec losses = all(trader.bought_per_delivered);
    const Vec least_kw = all(trader.least_kw);
    // Whatever the rule says, lost load is covered and a surplus beyond the export limit is stored. Not so one that a
    // negative price curtails: the room may be worth keeping for imports that pay.
    const Vec most_net_kw = all(plant_.grid.import_limit_kw);
    const Vec least_net_kw = all(plant_.grid.export_price[step] < 0 ? -unlimited : -plant_.grid.export_limit_kw);
    const bool exports = plant_.grid.export_room_kw(step) > 0;

    for (std::size_t lane = 0, width = width_; lane < width; lane += lane_count) {
      const Vec level = lanes.level.at(lane);
      const Vec surplus_kw = hn::Neg(Extras && store > 0 ? net_kw_.at(lane) : net_load_kw);
      const Vec value = all(ahead.mean_price) + terms[Rule::worth].at(lane) +
                        terms[Rule::worth_by_spread].at(lane) * all(ahead.price_spread) +
                        (terms[Rule::worth_by_near_price].at(lane) * all(ahead.near_price_lead) +
                         terms[Rule::worth_by_far_price].at(lane) * all(ahead.far_price_lead));
      Vec pivot = terms[Rule::level].at(lane) + terms[Rule::level_by_reserve].at(lane) * all(ahead.reserve) +
                  (terms[Rule::level_by_near_net_load].at(lane) * all(ahead.near_net_load) +
                   terms[Rule::level_by_far_net_load].at(lane) * all(ahead.far_net_load));
      if (Extras && design.startup_cost > 0) pivot = pivot + persistence(trader, lanes.power_kw.at(lane), lane);
      const Vec slope = terms[Rule::slope].at(lane) + terms[Rule::slope_by_spread].at(lane) * all(ahead.price_spread);
      const Valuation rule{pivot - level, all(1) / slope};

      const Vec import_cost = import_price + terms[Rule::premium].at(lane);
      const Vec bid = value - terms[Rule::margin].at(lane);
      const Vec from_grid_kw = rule.change_for(bid - import_cost * losses) * to_charge_kw;
      const Vec from_surplus_kw = hn::Min(rule.change_for(bid - export_price * losses) * to_charge_kw, surplus_kw);

      const Vec ask = value + terms[Rule::margin].at(lane) + upkeep;
      Vec to_load_kw = rule.change_for(ask - import_cost) * to_discharge_kw;
      Vec to_grid_kw = exports ? rule.change_for(ask - export_price) * to_discharge_kw : zero();
      if (Extras && design.can_pulse()) {
        to_load_kw = with_pulse(to_load_kw, rule, ask, import_cost, store, lane);
        if (exports) to_grid_kw = with_pulse(to_grid_kw, rule, ask, export_price, store, lane);
      }

      const Vec charge_kw = hn::Max(hn::Max(from_grid_kw, from_surplus_kw), zero());
      const Vec discharge_kw = hn::Min(hn::Min(hn::Max(to_load_kw, surplus_kw), to_grid_kw), zero());
      const Vec kw = clamp(charge_kw + discharge_kw, least_net_kw + surplus_kw, most_net_kw + surplus_kw);
      // At its target, a store would otherwise run on the rounding error.
      lanes.power_kw.set(lane, hn::IfThenElseZero(hn::Abs(kw) > least_kw, kw));
      if (Extras && store + 1 < traders_.size()) net_kw_.set(lane, likely_kw(kw, level, store) - surplus_kw);
    }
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

  static constexpr double unlimited = std::numeric_limits<double>::infinity();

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
