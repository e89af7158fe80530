#include "gridfront/problems/bidding/kernel.hpp"

#include <algorithm>
#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/problems/bidding/kernel.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/problems/bidding/plan-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::bidding::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

namespace {

/// One vector of candidates, from their plan through every scenario.
class BidRun {
 public:
  BidRun(const BidCode& code, BidGenes candidates, BidOperation* operation)
      : code_(code),
        market_(code.market),
        bidder_(code.bidder),
        plan_(code, candidates),
        operation_(operation),
        stores_(bidder_.stores.size()),
        capabilities_(market_.horizon.steps) {
    for (Capability& each : capabilities_) each = {splat(1e100), splat(1e100), splat(1e100)};
  }

  void settle(std::span<std::vector<double>> profits) {
    const auto add = [&](std::size_t scenario, Vec profit) HWY_ATTR {
      const std::array<double, lane_count> lanes = unpack(profit);
      for (std::size_t lane = 0; lane < profits.size(); ++lane) profits[lane][scenario] += lanes[lane];
    };
    const Vec committed = commitment_cost();
    for (std::size_t s = 0; s < market_.scenarios.size(); ++s) add(s, pass(s, best_worth(s), true) - committed);
    const std::vector<double> spinning_prices = market_.mean_of(&MarketScenario::spinning_price);
    const std::vector<double> non_spinning_prices = market_.mean_of(&MarketScenario::non_spinning_price);
    for (std::size_t step = 0; step < market_.horizon.steps; ++step) {
      // The headroom of a turbine can be either, and goes to the one that pays more.
      const auto& [spinning_kw, non_spinning_kw, both_kw] = capabilities_[step];
      const bool spinning_leads = spinning_prices[step] >= non_spinning_prices[step];
      const Vec spins_kw = spinning_leads ? spinning_kw : hn::Min(spinning_kw, both_kw - non_spinning_kw);
      const Vec waits_kw = spinning_leads ? hn::Min(non_spinning_kw, both_kw - spinning_kw) : non_spinning_kw;
      for (std::size_t s = 0; s < market_.scenarios.size(); ++s)
        add(s, splat(market_.horizon.step_hours()) * (spins_kw * splat(market_.scenarios[s].spinning_price[step]) +
                                                      waits_kw * splat(market_.scenarios[s].non_spinning_price[step])));
      if (operation_ == nullptr) continue;
      append_first_lane(operation_->bid_kw, plan_.bid_kw(step));
      append_first_lane(operation_->spinning_kw, spins_kw);
      append_first_lane(operation_->non_spinning_kw, waits_kw);
      for (std::size_t i = 0; i < stores_.size(); ++i)
        append_first_lane(operation_->planned_kw[i], plan_.at(step, i).planned_kw);
    }
  }

 private:
  /// The least, over the scenarios so far, that the pumped units could offer.
  struct alignas(64) Capability {
    Vec spinning_kw;
    Vec non_spinning_kw;
    Vec both_kw;
  };

  struct alignas(64) StoreState {
    Vec level;
    PowerLimits room;  ///< In this step.
    Vec kw;
  };

  [[nodiscard]] HWY_INLINE static Vec by_mode(Vec kw, double charging, double discharging) {
    return hn::IfThenElse(kw > zero(), splat(charging), hn::IfThenElseZero(kw < zero(), splat(discharging)));
  }

  /// Start-ups, and the hours that pumped units run.
  [[nodiscard]] Vec commitment_cost() const {
    Vec cost = zero();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const MarketStore& store = bidder_.stores[i];
      Vec last_mode = zero();
      for (std::size_t step = 0; step < market_.horizon.steps && store.is_pumped(); ++step) {
        const Vec kw = plan_.at(step, i).planned_kw;
        const Vec mode = by_mode(kw, 1, -1);
        cost = cost +
               hn::IfThenElseZero(mode != last_mode, hn::Abs(mode) * splat(bidder_.fleet.stores[i].startup_cost)) +
               splat(market_.horizon.step_hours()) * by_mode(kw, store.charging.per_hour, store.discharging.per_hour);
        last_mode = mode;
      }
    }
    return cost;
  }

  /// A scenario is known when it is run, so of several worths for its water, the one that earns most is taken.
  Vec best_worth(std::size_t scenario) {
    if (code_.encoding == BidEncoding::full || std::ranges::none_of(bidder_.stores, &MarketStore::is_pumped))
      return zero();
    Vec best = zero();
    Vec most = splat(-1e300);
    for (const double share : {0.01, 0.35, 0.55, 0.75, 1.0, 1.3}) {
      const Vec worth = splat(share * (1 + market_.beta) * plan_.mean_price() + 1e-100);
      const Vec profit = pass(scenario, worth, false);
      best = hn::IfThenElse(profit > most, worth, best);
      most = hn::Max(profit, most);
    }
    return best;
  }

  /// The profit without reserve and commitment.
  Vec pass(std::size_t scenario, Vec worth, bool is_final) {
    for (std::size_t i = 0; i < stores_.size(); ++i) stores_[i].level = splat(bidder_.fleet.stores[i].initial);
    Vec profit = zero();
    for (std::size_t step = 0; step < market_.horizon.steps; ++step) {
      find_rooms(step);
      if (code_.encoding == BidEncoding::full) {
        for (std::size_t i = 0; i < stores_.size(); ++i) run_at(i, plan_.gene(code_.flow_gene(scenario, i, step)));
      } else {
        follow_bid(scenario, step, worth);
      }
      Vec delivered_kw = splat(bidder_.renewable_kw[scenario][step]);
      for (std::size_t i = 0; i < stores_.size(); ++i) {
        const MarketStore& store = bidder_.stores[i];
        StoreState& state = stores_[i];
        const Store& design = bidder_.fleet.stores[i];
        delivered_kw = delivered_kw - state.kw;
        state.level = clamp(state.level * splat(design.retention) + CurvedResponse{design}.level_change(state.kw),
                            splat(design.levels.low), splat(design.levels.high));
        profit = profit - hn::Abs(state.kw) * by_mode(state.kw, store.charging.per_kwh, store.discharging.per_kwh);
        if (!store.is_pumped())
          profit = profit - by_mode(state.kw, store.charging.per_hour, store.discharging.per_hour);
      }
      profit = profit + splat(market_.scenarios[scenario].price[step]) * paid_kw(plan_.bid_kw(step), delivered_kw);
      if (is_final) conclude(scenario, step);
    }
    return profit * splat(market_.horizon.step_hours());
  }

  HWY_INLINE void find_rooms(std::size_t step) {
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const Store& design = bidder_.fleet.stores[i];
      const CurvedResponse response{design};
      const PlannedStep& planned = plan_.at(step, i);
      const Vec kept = stores_[i].level * splat(design.retention);
      const auto reaching = [&](Vec level) HWY_ATTR {
        // Beyond its mode's own changes, a curve would be read on the wrong side of its minimum.
        const Vec change = clamp(level - kept, response.level_change(planned.window.low_kw),
                                 response.level_change(planned.window.high_kw));
        return clamp(response.power_kw(change), planned.window.low_kw, planned.window.high_kw);
      };
      stores_[i].room = {reaching(planned.floor), reaching(planned.ceiling)};
    }
  }

  /// A battery does not pay its fixed cost for what is only rounding.
  HWY_INLINE void run_at(std::size_t store, Vec wanted_kw) {
    StoreState& state = stores_[store];
    state.kw = clamp(wanted_kw, state.room.low_kw, state.room.high_kw);
    state.kw =
        hn::IfThenElseZero(hn::Abs(state.kw) > splat(1e-11 * bidder_.fleet.stores[store].charge.max_kw()), state.kw);
  }

  /// The pumped units make up the difference from the bid where its penalty is worth their water, and the batteries
  /// what is left, unless its penalty is less than the mean price.
  HWY_INLINE void follow_bid(std::size_t scenario, std::size_t step, Vec worth) {
    Vec spare_kw = splat(bidder_.renewable_kw[scenario][step]) - plan_.bid_kw(step);
    PowerLimits room{zero(), zero()};
    double water_per_kwh = 1;
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      if (!bidder_.stores[i].is_pumped()) {
        spare_kw = spare_kw - plan_.at(step, i).planned_kw;
        continue;
      }
      room = {room.low_kw + stores_[i].room.low_kw, room.high_kw + stores_[i].room.high_kw};
      water_per_kwh = round_trips_[i];
    }
    const Vec penalty = splat((1 + market_.beta) * market_.scenarios[scenario].price[step]) *
                        hn::IfThenElse(room.high_kw > zero(), splat(1 / water_per_kwh), splat(1));
    const Vec willing =
        clamp((penalty / hn::Max(worth, splat(1e-100)) - splat(0.85)) * splat(1 / 0.3), zero(), splat(1));
    const Vec released_kw = willing * (room.high_kw - clamp(spare_kw, room.low_kw, room.high_kw));
    const Vec share = released_kw / hn::Max(room.high_kw - room.low_kw, splat(1e-100));
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      if (!bidder_.stores[i].is_pumped()) continue;
      run_at(i, stores_[i].room.high_kw - share * (stores_[i].room.high_kw - stores_[i].room.low_kw));
      spare_kw = spare_kw - stores_[i].kw;
    }
    const bool is_shortfall_cheap = (1 + market_.beta) * market_.scenarios[scenario].price[step] < plan_.mean_price();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      if (bidder_.stores[i].is_pumped()) continue;
      spare_kw = spare_kw + plan_.at(step, i).planned_kw;
      run_at(i, is_shortfall_cheap ? hn::Max(spare_kw, zero()) : spare_kw);
      spare_kw = spare_kw - stores_[i].kw;
    }
  }

  /// The power for which the price is paid: the bid, less its imbalance by the market's rule.
  [[nodiscard]] HWY_INLINE Vec paid_kw(Vec bid_kw, Vec delivered_kw) const {
    const Vec short_kw = bid_kw - delivered_kw;
    if (market_.imbalance == Imbalance::two_price) return delivered_kw - splat(market_.beta) * hn::Abs(short_kw);
    const Vec ratio =
        hn::Min(bid_kw * bid_kw / hn::Max(delivered_kw * delivered_kw, splat(1e-100)), splat(most_squared_ratio));
    return bid_kw - (splat(1 - market_.beta) + splat(1 + market_.beta) * ratio) * short_kw;
  }

  void conclude(std::size_t scenario, std::size_t step) {
    Vec headroom_kw = zero();
    Vec pumping_kw = zero();
    Vec standing_kw = zero();
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      if (operation_ != nullptr) {
        append_first_lane(operation_->scenarios[scenario].power_kw[i], stores_[i].kw);
        append_first_lane(operation_->scenarios[scenario].level[i], stores_[i].level);
      }
      if (!bidder_.stores[i].is_pumped()) continue;
      const Vec mode = plan_.at(step, i).planned_kw;
      headroom_kw = headroom_kw + hn::IfThenElseZero(mode < zero(),
                                                     splat(bidder_.fleet.stores[i].discharge.max_kw()) + stores_[i].kw);
      pumping_kw = pumping_kw + hn::Max(stores_[i].kw, zero());
      standing_kw = standing_kw + hn::IfThenElseZero(mode == zero(), splat(bidder_.stores[i].quick_start_kw));
    }
    Capability& least = capabilities_[step];
    least = {hn::Min(least.spinning_kw, headroom_kw + pumping_kw),
             hn::Min(least.non_spinning_kw, headroom_kw + standing_kw),
             hn::Min(least.both_kw, headroom_kw + pumping_kw + standing_kw)};
  }

  [[nodiscard]] std::vector<double> find_round_trips() const {
    std::vector<double> shares(bidder_.stores.size());
    std::ranges::transform(bidder_.fleet.stores, shares.begin(), &Store::round_trip_efficiency);
    return shares;
  }

  const BidCode& code_;
  const Market& market_;
  const Bidder& bidder_;
  BidPlan plan_;
  BidOperation* operation_;
  std::vector<StoreState> stores_;
  std::vector<Capability> capabilities_;
  std::vector<double> round_trips_ = find_round_trips();
};

void run_bidder_lanes(const BidCode& code, BidGenes candidates, std::span<std::vector<double>> profits,
                      BidOperation* operation) {
  for (std::size_t first = 0; first < candidates.size(); first += lane_count) {
    const std::size_t count = std::min(lane_count, candidates.size() - first);
    BidRun(code, candidates.subspan(first, count), first == 0 ? operation : nullptr)
        .settle(profits.subspan(first, count));
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::bidding::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::bidding {

HWY_EXPORT(run_bidder_lanes);

void run_bidder(const BidCode& code, std::span<const std::span<const double>> candidates,
                std::span<std::vector<double>> profits, BidOperation* operation) {
  const std::vector<BidOperation::Series> stores(code.bidder.stores.size());
  if (operation != nullptr)
    *operation = {{}, {}, {}, stores, std::vector<BidOperation::Flows>(code.market.scenarios.size(), {stores, stores})};
  HWY_DYNAMIC_DISPATCH(run_bidder_lanes)(code, candidates, profits, operation);
}

}  // namespace gridfront::detail::problems::bidding
#endif
