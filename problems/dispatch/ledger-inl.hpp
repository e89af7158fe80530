// The grid's flows and the running totals behind the objectives, for a block of candidates.
#if defined(GRIDFRONT_DISPATCH_LEDGER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_DISPATCH_LEDGER_INL
#undef GRIDFRONT_DISPATCH_LEDGER_INL
#else
#define GRIDFRONT_DISPATCH_LEDGER_INL
#endif

#include <cmath>

#include "gridfront/problems/dispatch/objectives.hpp"
#include "gridfront/problems/repair/repair-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::dispatch::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

struct Flows {
  Vec charge_kw;
  Vec discharge_kw;
  Vec import_kw;
  Vec unserved_kw;
  Vec export_kw;
  Vec curtailed_kw;
};

/// One step's balance of the bus.
class Balance {
 public:
  Balance(const Plant& plant, std::size_t step, double tolerance_kw)
      : net_load_kw_(plant.net_load_kw(step)),
        import_limit_kw_(plant.grid.import_limit_kw),
        export_limit_kw_(plant.grid.export_room_kw(step)),
        tolerance_kw_(tolerance_kw) {}

  [[nodiscard]] bool has_limits() const { return std::isfinite(import_limit_kw_) || std::isfinite(export_limit_kw_); }

  [[nodiscard]] HWY_INLINE Flows flows(std::span<const StoreLanes> stores, std::size_t lane) const {
    Vec total_kw = zero();
    Vec charge_kw = zero();
    for (const StoreLanes& store : stores) {
      total_kw = total_kw + store.power_kw.at(lane);
      charge_kw = charge_kw + hn::Max(store.power_kw.at(lane), zero());
    }
    const Vec net_kw = splat(net_load_kw_) + total_kw;
    const Vec demand_kw = hn::Max(net_kw, zero());
    const Vec surplus_kw = demand_kw - net_kw;

    const Vec import_kw = hn::Min(demand_kw, splat(import_limit_kw_));
    const Vec export_kw = hn::Min(surplus_kw, splat(export_limit_kw_));
    // Charging right up to the limit can pass it by rounding, which is no lost load.
    const Vec beyond_kw = demand_kw - import_kw;
    const Vec unserved_kw = hn::IfThenElseZero(beyond_kw > splat(tolerance_kw_), beyond_kw);
    return {charge_kw, charge_kw - total_kw, import_kw, unserved_kw, export_kw, surplus_kw - export_kw};
  }

 private:
  double net_load_kw_;
  double import_limit_kw_;
  double export_limit_kw_;
  double tolerance_kw_;
};

/// Totals are kept as sums of rates, and become amounts when scores() multiplies them by the step's length.
class Ledger {
 public:
  Ledger(const Plant& plant, const Fleet& fleet, std::size_t width)
      : plant_(plant),
        fleet_(fleet),
        width_(width),
        tolerance_kw_(2 * fleet.power_tolerance_kw()),
        last_kw_(fleet.stores.size()) {}

  [[nodiscard]] Balance balance(std::size_t step) const { return {plant_, step, tolerance_kw_}; }

  HWY_INLINE void enter(std::size_t step, std::span<const StoreLanes> stores) {
    const Balance bus = balance(step);
    if (bus.has_limits() || stores.size() != 1) {
      enter_flows(step, bus, stores);
    } else {
      enter_lone_store(step, stores.front().power_kw);
    }
    sales_ += plant_.price[step] * plant_.load_kw[step];
    load_kw_ += plant_.load_kw[step];
    for (std::size_t store = 0; store < stores.size(); ++store) {
      if (fleet_.stores[store].startup_cost > 0) enter_startups(store, stores[store].power_kw);
    }
  }

  [[nodiscard]] Scores scores(std::size_t candidate) const {
    const double hours = plant_.horizon.step_hours();
    Scores scores;
    scores[Goal::cost] = hours * (common_cost_ + cost_.values[candidate]) + startups_.values[candidate];
    scores[Goal::profit] = hours * (sales_ - lost_sales_.values[candidate]) - scores[Goal::cost];
    scores[Goal::self_sufficiency] = 1 - outside_kw_.values[candidate] / load_kw_;
    scores[Goal::clean_index] = 1 - outside_kw_.values[candidate] / (load_kw_ + charge_kw_.values[candidate]);
    scores[Goal::co2] = hours * co2_.values[candidate];
    scores.load_kwh = hours * load_kw_;
    scores.charged_kwh = hours * charge_kw_.values[candidate];
    return scores;
  }

 private:
  /// On a grid without limits, export is import less the net load, and most of the cost is the same in all lanes.
  HWY_INLINE void enter_lone_store(std::size_t step, const Lanes& power_kw) {
    const double export_price = plant_.grid.export_price[step];
    common_cost_ += export_price * plant_.net_load_kw(step) + plant_.upkeep(step) * plant_.renewable_kw[step];
    const Vec net_load_kw = splat(plant_.net_load_kw(step));
    const Vec by_import = splat(plant_.grid.import_price[step] - export_price);
    const Vec by_power = splat(export_price - plant_.upkeep(step));
    const Vec by_charge = splat(plant_.upkeep(step));
    const bool counts_co2 = !plant_.grid.co2_kg_per_kwh.empty();
    const Vec co2_kg_per_kwh = splat(counts_co2 ? plant_.grid.co2_kg_per_kwh[step] : 0);

    for (std::size_t lane = 0, width = width_; lane < width; lane += lane_count) {
      const Vec kw = power_kw.at(lane);
      const Vec import_kw = hn::Max(net_load_kw + kw, zero());
      const Vec charge_kw = hn::Max(kw, zero());
      cost_.add(lane, by_import * import_kw + (by_power * kw + by_charge * charge_kw));
      outside_kw_.add(lane, import_kw);
      charge_kw_.add(lane, charge_kw);
      if (counts_co2) co2_.add(lane, co2_kg_per_kwh * import_kw);
    }
  }

  HWY_INLINE void enter_flows(std::size_t step, const Balance bus, std::span<const StoreLanes> stores) {
    const Vec price = splat(plant_.price[step]);
    const Vec import_price = splat(plant_.grid.import_price[step]);
    const Vec export_price = splat(plant_.grid.export_price[step]);
    const Vec upkeep = splat(plant_.upkeep(step));
    const Vec lost_load_price = splat(plant_.value_of_lost_load);
    const Vec renewable_kw = splat(plant_.renewable_kw[step]);
    const bool counts_co2 = !plant_.grid.co2_kg_per_kwh.empty();
    const Vec co2_kg_per_kwh = splat(counts_co2 ? plant_.grid.co2_kg_per_kwh[step] : 0);

    for (std::size_t lane = 0, width = width_; lane < width; lane += lane_count) {
      const Flows flows = bus.flows(stores, lane);
      const Vec used_kw = renewable_kw - flows.curtailed_kw;
      const Vec cost =
          import_price * flows.import_kw - export_price * flows.export_kw + upkeep * (used_kw + flows.discharge_kw);
      cost_.add(lane, cost + lost_load_price * flows.unserved_kw);
      outside_kw_.add(lane, flows.import_kw + flows.unserved_kw);
      lost_sales_.add(lane, price * flows.unserved_kw);
      charge_kw_.add(lane, flows.charge_kw);
      if (counts_co2) co2_.add(lane, co2_kg_per_kwh * flows.import_kw);
    }
  }

  void enter_startups(std::size_t store, const Lanes& power_kw) {
    for (std::size_t lane = 0; lane < width_; lane += lane_count) {
      const Vec now = power_kw.at(lane);
      const Vec before = last_kw_[store].at(lane);
      const Mask starts = hn::Or(hn::And(now > zero(), before <= zero()), hn::And(now < zero(), before >= zero()));
      startups_.add(lane, hn::IfThenElseZero(starts, splat(fleet_.stores[store].startup_cost)));
      last_kw_[store].set(lane, now);
    }
  }

  Lanes cost_;
  Lanes lost_sales_;
  Lanes outside_kw_;
  Lanes charge_kw_;
  Lanes co2_;
  Lanes startups_;
  const Plant& plant_;
  const Fleet& fleet_;
  std::size_t width_;
  double tolerance_kw_;
  double common_cost_ = 0;
  double sales_ = 0;
  double load_kw_ = 0;
  std::vector<Lanes> last_kw_;
};

}  // namespace gridfront::detail::problems::dispatch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
