// What a bidder decides the day before, in SIMD lanes: each store's mode, and the energy bid.
#if defined(GRIDFRONT_BIDDING_PLAN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_BIDDING_PLAN_INL
#undef GRIDFRONT_BIDDING_PLAN_INL
#else
#define GRIDFRONT_BIDDING_PLAN_INL
#endif

#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "gridfront/problems/bidding/code.hpp"
#include "gridfront/problems/repair/repair-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::bidding::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

using BidGenes = std::span<const std::span<const double>>;

/// One store in one step, in any scenario.
struct alignas(64) PlannedStep {
  Vec planned_kw;
  PowerLimits window;  ///< What its mode allows.
  Vec floor;           ///< The levels at the step's end from which the rest of its modes can close.
  Vec ceiling;
};

class BidPlan {
 public:
  BidPlan(const BidCode& code, BidGenes candidates)
      : code_(code),
        candidates_(candidates),
        stores_(code.bidder.stores.size()),
        steps_(code.market.horizon.steps * stores_),
        bids_kw_(code.market.horizon.steps),
        mean_prices_(code.market.mean_of(&MarketScenario::price)),
        mean_price_(std::accumulate(mean_prices_.begin(), mean_prices_.end(), 0.0) /
                    static_cast<double>(mean_prices_.size())) {
    choose_modes();
    for (std::size_t store = 0; store < stores_; ++store) find_envelope(store);
    for (std::size_t step = 0; step < bids_kw_.size(); ++step)
      bids_kw_[step] = unpack(code.encoding == BidEncoding::policy ? rule_bid_kw(step) : gene(code.bid_gene(step)));
  }

  [[nodiscard]] HWY_INLINE const PlannedStep& at(std::size_t step, std::size_t store) const {
    return steps_[step * stores_ + store];
  }
  [[nodiscard]] HWY_INLINE Vec bid_kw(std::size_t step) const { return hn::LoadU(Tag{}, bids_kw_[step].data()); }
  [[nodiscard]] double mean_price() const { return mean_price_; }
  [[nodiscard]] Vec gene(std::size_t index) const {
    return gather(candidates_, [index](std::span<const double> genes) { return genes[index]; });
  }

 private:
  /// The expected price in deviations from the day's mean, blended with its neighbours'.
  [[nodiscard]] Vec price_score(std::size_t step) const {
    double variance = 0;
    for (const double price : mean_prices_)
      variance += (price - mean_price_) * (price - mean_price_) / static_cast<double>(mean_prices_.size());
    const double around = (mean_prices_[step > 0 ? step - 1 : 0] + mean_prices_[step] +
                           mean_prices_[std::min(step + 1, mean_prices_.size() - 1)]) /
                          3;
    return (splat(mean_prices_[step] - mean_price_) + gene(BidCode::smoothing) * splat(around - mean_prices_[step])) *
           splat(variance > 0 ? 1 / std::sqrt(variance) : 0);
  }

  [[nodiscard]] Vec request_kw(std::size_t step, std::size_t store) const {
    if (code_.encoding != BidEncoding::policy) return gene(code_.plan_gene(store, step));
    const Store& design = code_.bidder.fleet.stores[store];
    const auto share_of = [](const Mode& mode, Vec share)
                              HWY_ATTR { return splat(mode.min_kw()) + share * splat(mode.max_kw() - mode.min_kw()); };
    const std::size_t first = BidCode::rule_head + store * BidCode::store_genes;
    const Vec score = price_score(step);
    return hn::IfThenElse(score < gene(first + BidCode::charges_below),
                          share_of(design.charge, gene(BidCode::planned_charging)),
                          hn::IfThenElseZero(score > gene(first + BidCode::discharges_above),
                                             hn::Neg(share_of(design.discharge, gene(BidCode::planned_discharging)))));
  }

  /// Repair makes the planned powers a feasible schedule, so its modes leave every scenario at least that one.
  void choose_modes() {
    const Bidder& bidder = code_.bidder;
    const bool is_strict = bidder.plans.strict && code_.encoding != BidEncoding::full;
    Repair repair(bidder.fleet, is_strict ? *bidder.plans.strict : bidder.plans.lenient, lane_count);
    for (std::size_t step = 0; step < bids_kw_.size(); ++step) {
      for (std::size_t store = 0; store < stores_; ++store)
        repair.stores()[store].power_kw.set(0, request_kw(step, store));
      repair.fit(step);
      repair.advance(step);
      for (std::size_t store = 0; store < stores_; ++store) {
        const Store& design = bidder.fleet.stores[store];
        const Vec kw = repair.stores()[store].power_kw.at(0);
        const auto by_mode = [&](double charging_kw, double discharging_kw) HWY_ATTR {
          return hn::IfThenElse(kw > zero(), splat(charging_kw),
                                hn::IfThenElseZero(kw < zero(), splat(-discharging_kw)));
        };
        const PowerLimits window = bidder.stores[store].is_pumped()
                                       ? PowerLimits{by_mode(design.charge.min_kw(), design.discharge.max_kw()),
                                                     by_mode(design.charge.max_kw(), design.discharge.min_kw())}
                                       : PowerLimits{splat(design.power_kw().low), splat(design.power_kw().high)};
        steps_[step * stores_ + store] = {kw, window, zero(), zero()};
      }
    }
  }

  void find_envelope(std::size_t store) {
    const Store& design = code_.bidder.fleet.stores[store];
    const CurvedResponse response{design};
    Vec floor = splat(design.closed_levels().low);
    Vec ceiling = splat(design.closed_levels().high);
    for (std::size_t step = bids_kw_.size(); step-- > 0;) {
      PlannedStep& own = steps_[step * stores_ + store];
      own.floor = floor;
      own.ceiling = ceiling;
      floor = hn::Max((floor - response.level_change(own.window.high_kw)) / splat(design.retention),
                      splat(design.levels.low));
      ceiling = hn::Min((ceiling - response.level_change(own.window.low_kw)) / splat(design.retention),
                        splat(design.levels.high));
    }
  }

  /// The bid at which a further kWh earns what it is expected to cost: the surplus forgone, stored energy, or the
  /// penalty.
  [[nodiscard]] Vec rule_bid_kw(std::size_t step) const {
    const Market& market = code_.market;
    const Bidder& bidder = code_.bidder;
    Vec least_kw = zero();  // That the stores feed in.
    Vec most_kw = zero();
    Vec pumped_kw = zero();
    for (std::size_t store = 0; store < stores_; ++store) {
      const PlannedStep& own = at(step, store);
      const bool follows = bidder.stores[store].is_pumped();
      least_kw = least_kw - (follows ? own.window.high_kw : own.planned_kw);
      most_kw = most_kw - (follows ? own.window.low_kw : own.planned_kw);
      if (follows) pumped_kw = pumped_kw + own.planned_kw;
    }
    const Vec worth = splat(mean_price_) *
                      hn::IfThenElse(pumped_kw > zero(), gene(BidCode::pumping_worth), gene(BidCode::generating_worth));
    Vec low_kw = splat(bidder.bid_kw.low);
    Vec high_kw = splat(bidder.bid_kw.high);
    for (int round = 0; round < 24; ++round) {
      const Vec middle_kw = (low_kw + high_kw) * splat(0.5);
      Vec gain = zero();
      for (std::size_t s = 0; s < market.scenarios.size(); ++s) {
        const double price = market.scenarios[s].price[step];
        const Vec needed_kw = middle_kw - splat(bidder.renewable_kw[s][step]);
        const Vec cheapest = splat((1 - market.beta) * price);
        const Vec dearest = splat((1 + market.beta) * price);
        const Vec cost = hn::IfThenElse(needed_kw < least_kw, cheapest,
                                        hn::IfThenElse(needed_kw > most_kw, dearest, clamp(worth, cheapest, dearest)));
        gain = gain + splat(market.scenarios[s].probability) * (splat(price) - cost);
      }
      low_kw = hn::IfThenElse(gain > zero(), middle_kw, low_kw);
      high_kw = hn::IfThenElse(gain > zero(), high_kw, middle_kw);
    }
    const Vec shift =
        hn::IfThenElse(pumped_kw > zero(), gene(BidCode::pumping_shift),
                       hn::IfThenElse(pumped_kw < zero(), gene(BidCode::generating_shift), gene(BidCode::idle_shift)));
    // The best bid is sharp and seldom far from this one, so most of a gene's range lies near it.
    const Vec deviations = splat(2) * shift * (shift * shift) * (shift * shift);
    return clamp(low_kw + deviations * splat(deviation_kw(step)), splat(bidder.bid_kw.low), splat(bidder.bid_kw.high));
  }

  [[nodiscard]] double deviation_kw(std::size_t step) const {
    double mean = 0;
    double square = 0;
    for (std::size_t s = 0; s < code_.market.scenarios.size(); ++s) {
      const double kw = code_.bidder.renewable_kw[s][step];
      mean += code_.market.scenarios[s].probability * kw;
      square += code_.market.scenarios[s].probability * kw * kw;
    }
    return std::sqrt(std::max(0.0, square - mean * mean));
  }

  const BidCode& code_;
  BidGenes candidates_;
  std::size_t stores_;
  std::vector<PlannedStep> steps_;
  /// Unpacked, as GCC 12 cannot compile a std::vector of lone Vecs without optimisation.
  std::vector<std::array<double, lane_count>> bids_kw_;
  std::vector<double> mean_prices_;
  double mean_price_;
};

}  // namespace gridfront::detail::problems::bidding::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
