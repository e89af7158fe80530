// The adaptive rule for one SIMD vector of designs. In each time step it plans the next 24 hours on a forecast, and
// keeps only what that means for the present step (a receding horizon). docs/control.md has the formulas.
//
// Each plan is a backward recursion for the level that the stores need at the end of the present step, if every later
// period follows a fixed rule. There is one for holding the import caps, and one for each price at which to trade.
#if defined(GRIDFRONT_MICROGRID_PLANNER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_MICROGRID_PLANNER_INL
#undef GRIDFRONT_MICROGRID_PLANNER_INL
#else
#define GRIDFRONT_MICROGRID_PLANNER_INL
#endif

#include <algorithm>
#include <optional>

#include "gridfront/problems/microgrid/control/import_caps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {

/// The net load, which is the load less the renewable output, in each period of a window. The first is observed.
struct NetLoad {
  Profile for_peaks_kw;   ///< The forecast plus `peak_margin` times its error.
  Profile for_trades_kw;  ///< The same with `trade_margin`.
};

/// The plan for the present step. Levels are those wanted at its end, from the lowest allowed state of charge.
struct alignas(64) Targets {
  FloatVec reserve_kwh;  ///< Only a lack of supply takes the stores below this.
  FloatVec needed_kwh;   ///< What the coming peaks need. Generators and the grid charge up to it.
  FloatVec buy_kwh;      ///< The grid charges up to this.
  FloatVec keep_kwh;     ///< Below this, the grid covers the load.
  FloatVec store_kwh;    ///< Above this, a surplus is exported.
  FloatVec sell_kwh;     ///< The stores export down to this.
  FloatVec cycle_kwh;    ///< A generator that runs charges up to this.
  FloatVec cap_kw;
  FloatVec generator_kw;  ///< What the generators may give to hold the cap, though the grid is cheaper.
};

/// What holds for all designs of a site.
struct PlannerTerms {
  bool has_demand_charges = false;
  bool may_charge_from_grid = true;  ///< Whether any store may.
  bool may_export = true;
  bool shaves_with_generators = false;
  bool charges_in_cycles = false;
  bool is_on_grid = false;
};

class alignas(64) Planner {
 public:
  Planner(const Site& site, const PlannerTerms& terms, Block block, std::size_t first, std::size_t demand_periods)
      : fleet_(Fleet::of(site, block, first)),
        caps_(demand_periods, cap_fall_kw(site, block, first)),
        generators_kw_(floats_of(block, first, [&](const Sizing& sizing) { return site.generators_kw(sizing); })),
        terms_(terms) {
    const auto setting = [&](const std::optional<Scaled>& value) HWY_ATTR {
      return floats_of(block, first, [&](const Sizing& sizing) { return value ? value->in(sizing) : 0; });
    };
    const AdaptiveSettings& settings = site.control.adaptive.value();
    peak_margin_ = setting(settings.peak_margin);
    trade_margin_ = setting(settings.trade_margin);
    min_spread_ = setting(settings.min_spread);
    co2_weight_ = setting(settings.co2_weight);
    reserve_kwh_ = setting(site.control.reserve) * fleet_.usable_kwh;
    set_point_kwh_ = setting(site.control.set_point) * fleet_.usable_kwh;
    shaving_kw_ = setting(settings.generator_shaving) * generators_kw_;
    round_trip_ = fleet_.gain / fleet_.drain;
    one_way_ = hn::Sqrt(round_trip_);
  }

  [[nodiscard]] const Fleet& fleet() const { return fleet_; }
  [[nodiscard]] ImportCaps& caps() { return caps_; }
  [[nodiscard]] FloatVec peak_margin() const { return peak_margin_; }
  [[nodiscard]] FloatVec trade_margin() const { return trade_margin_; }

  /// The level at which the stores began, to which they should return by the horizon's end.
  void set_first_level(FloatVec level_kwh) { first_level_kwh_ = level_kwh; }

  void begin_month() {
    last_month_peak_kw_ = month_peak_kw_;
    month_peak_kw_ = zero_float();
  }

  HWY_INLINE Targets plan(const Window& window, NetLoad& net, FloatVec level_kwh) {
    Targets targets{};
    // The reserve is for outages, so an outage frees it.
    targets.reserve_kwh = window.is_islanded && terms_.is_on_grid ? zero_float() : reserve_kwh_;
    const FloatVec room_kwh = fleet_.usable_kwh - targets.reserve_kwh;
    const bool has_caps = terms_.has_demand_charges && !window.is_islanded;
    if (has_caps) caps_.lower();
    targets.generator_kw =
        has_caps && terms_.shaves_with_generators ? shave_with_generators(window, net) : zero_float();
    const FloatVec needed_kwh = plan_peaks(window, net.for_peaks_kw,
                                           hn::Max(level_kwh - targets.reserve_kwh, zero_float()), room_kwh, has_caps);
    targets.cap_kw = window.is_islanded ? zero_float() : caps_.cap_kw(window.grid[0].demand_period);
    targets.needed_kwh = targets.reserve_kwh + needed_kwh;
    targets.buy_kwh = targets.keep_kwh = targets.cycle_kwh = targets.reserve_kwh;
    targets.store_kwh = targets.sell_kwh = fleet_.usable_kwh;
    if (!window.is_islanded) {
      plan_trades(window, net.for_trades_kw, room_kwh, targets);
    } else if (terms_.charges_in_cycles) {
      targets.cycle_kwh = hn::Min(set_point_kwh_, targets.reserve_kwh + level_to_cover(window, net, room_kwh));
    }
    return targets;
  }

 private:
  /// The prices, for one value of the energy in store, beyond which a period trades.
  struct alignas(64) Thresholds {
    FloatVec charge_below;
    FloatVec discharge_above;
  };

  [[nodiscard]] static FloatVec cap_fall_kw(const Site& site, Block block, std::size_t first) {
    return floats_of(block, first, [&](const Sizing& sizing) {
      return site.horizon().step_hours() *
             cap_fall_kw_per_hour(site.planned_total(sizing, &StoreSpec::max_discharge_kw),
                                  site.planned_total(sizing, &StoreSpec::usable_kwh), site.generators_kw(sizing));
    });
  }

  /// Generators cut off the net load above a threshold, which lies `generator_shaving` of their rating below the
  /// highest in this month and the last. Takes that off the forecast, and returns it for the present step.
  HWY_INLINE FloatVec shave_with_generators(const Window& window, NetLoad& net) {
    month_peak_kw_ = hn::Max(month_peak_kw_, net.for_peaks_kw[0]);
    const FloatVec threshold_kw = hn::Max(month_peak_kw_, last_month_peak_kw_) - shaving_kw_;
    FloatVec shaved_kw = zero_float();
    for (std::size_t i = window.periods_in(peak_look_ahead_hours); i-- > 0;) {
      const FloatVec above_kw = hn::Max(threshold_kw, caps_.cap_kw(window.grid[i].demand_period));
      shaved_kw = clamp_float(net.for_peaks_kw[i] - above_kw, zero_float(), shaving_kw_);
      net.for_peaks_kw[i] -= shaved_kw;
    }
    return shaved_kw;
  }

  /// Returns the level that the stores need if the supplies give their most in every later period. Where the stores
  /// cannot reach or hold that, it raises the caps by one step of Newton's method.
  HWY_INLINE FloatVec plan_peaks(const Window& window, const Profile& net_kw, FloatVec level_kwh, FloatVec room_kwh,
                                 bool has_caps) {
    const Fleet fleet = fleet_;
    const std::size_t count = window.periods_in(peak_look_ahead_hours);
    const bool may_charge = terms_.may_charge_from_grid || !terms_.is_on_grid;
    Profile needs_kwh;
    Profile helpful_hours;  // In which a higher cap would spare the stores.
    FloatVec need_kwh = zero_float();
    FloatVec lack_kwh = zero_float();
    FloatVec worst_period = splat_float(Window::max_periods);
    for (std::size_t i = count; i-- > 0;) {
      const GridTerms& grid = window.grid[i];
      const FloatVec limit_kw = splat_float(grid.import_limit_kw) + generators_kw_;
      const FloatVec cap_kw = window.is_islanded ? limit_kw : caps_.cap_kw(grid.demand_period);
      FloatVec supply_kw = hn::Min(cap_kw, limit_kw);
      if (!may_charge) supply_kw = hn::Min(supply_kw, hn::Max(net_kw[i], zero_float()));
      const FloatVec wanted_kw = net_kw[i] - supply_kw;
      need_kwh = hn::Max(need_kwh + fleet.fall_kwh(fleet.nearest_kw(wanted_kw), window.hours[i]), zero_float());
      needs_kwh[i] = need_kwh;
      helpful_hours[i] =
          hn::IfThenElseZero(hn::And(supply_kw == cap_kw, wanted_kw > fleet.min_kw), splat_float(window.hours[i]));
      const FloatVec excess_kwh = need_kwh - (i > 0 ? room_kwh : level_kwh);
      worst_period = hn::IfThenElse(excess_kwh > lack_kwh, splat_float(static_cast<float>(i)), worst_period);
      lack_kwh = hn::Max(lack_kwh, excess_kwh);
    }
    if (has_caps && !hn::AllFalse(FloatTag{}, lack_kwh > zero_float())) {
      // The shortage lasts from the worst period until the need is over.
      FloatMask is_short = hn::FirstN(FloatTag{}, 0);
      FloatVec hours = zero_float();
      for (std::size_t i = 0; i < count; ++i) {
        is_short =
            hn::And(hn::Or(is_short, worst_period == splat_float(static_cast<float>(i))), needs_kwh[i] > zero_float());
        hours += hn::IfThenElseZero(is_short, helpful_hours[i]);
        if (i + 1 < count && window.grid[i + 1].demand_period == window.grid[i].demand_period) continue;
        caps_.add_hours(window.grid[i].demand_period, hours);
        hours = zero_float();
      }
      caps_.raise(lack_kwh / fleet.drain);
    }
    return count > 1 ? hn::Min(needs_kwh[1], room_kwh) : zero_float();
  }

  /// The level with which the stores alone could cover the forecast.
  [[nodiscard]] HWY_INLINE FloatVec level_to_cover(const Window& window, const NetLoad& net, FloatVec room_kwh) const {
    FloatVec need_kwh = room_kwh;
    for (std::size_t i = window.count; i-- > 1;) {
      need_kwh = clamp_float(need_kwh + fleet_.fall_kwh(fleet_.nearest_kw(net.for_trades_kw[i]), window.hours[i]),
                             zero_float(), room_kwh);
    }
    return need_kwh;
  }

  /// The price of an import with its emissions weighed in.
  [[nodiscard]] HWY_INLINE static FloatVec import_price(const GridTerms& grid, FloatVec price_weight,
                                                        FloatVec price_per_kg) {
    return price_weight * splat_float(grid.import_price) + price_per_kg * splat_float(grid.co2_kg_per_kwh);
  }

  /// The level to leave at the window's end. It is half at the past week's mean price, and is full or empty at one
  /// standard deviation from that. At a steady price, a full store is worth something only against peaks.
  [[nodiscard]] HWY_INLINE FloatVec last_level_kwh(const Window& window, FloatVec price, FloatVec room_kwh) const {
    if (window.reaches_end) return clamp_float(first_level_kwh_ - reserve_kwh_, zero_float(), room_kwh);
    const PriceContext& week = window.prices;
    if (week.price_deviation == 0 && week.co2_deviation == 0)
      return terms_.has_demand_charges ? room_kwh : zero_float();
    const FloatVec deviation = (splat_float(1) - co2_weight_) * splat_float(week.price_deviation) +
                               co2_weight_ * splat_float(week.co2_deviation) + splat_float(tiny);
    const FloatVec score =
        clamp_float((splat_float(week.mean_price) - price) / deviation, splat_float(-1), splat_float(1));
    return room_kwh * (splat_float(0.5F) + splat_float(0.5F) * score);
  }

  /// The level below which stored energy is worth more than at `thresholds`. A later period charges if its price is
  /// below the one, discharges if it is above the other, and otherwise only stores a surplus and holds its cap.
  template <bool WeighsExports>
  [[nodiscard]] HWY_INLINE FloatVec trade_level_kwh(const Window& window, const Profile& net_kw,
                                                    const Thresholds& thresholds, FloatVec room_kwh) const {
    const Fleet fleet = fleet_;
    const FloatVec price_weight = splat_float(1) - co2_weight_;
    const FloatVec price_per_kg = co2_weight_ * splat_float(window.prices.price_per_kg);
    const FloatVec buy_below = terms_.may_charge_from_grid ? thresholds.charge_below : splat_float(-unlimited_kw);
    const FloatVec sell_above = terms_.may_export ? thresholds.discharge_above : splat_float(unlimited_kw);
    FloatVec level_kwh = last_level_kwh(window, thresholds.charge_below / one_way_, room_kwh);
    for (std::size_t i = window.count; i-- > 1;) {
      const GridTerms& grid = window.grid[i];
      const FloatVec cap_kw = hn::Min(caps_.cap_kw(grid.demand_period), splat_float(grid.import_limit_kw));
      FloatVec price = import_price(grid, price_weight, price_per_kg);
      FloatVec lowest_kw = zero_float();
      FloatVec highest_kw = hn::IfThenZeroElse(price > thresholds.discharge_above, cap_kw);
      if constexpr (WeighsExports) {
        const FloatVec export_kw = splat_float(-grid.export_limit_kw);
        const Prices marginal = marginal_prices(price, price_weight * splat_float(grid.export_price), net_kw[i]);
        price = marginal.import_price;
        lowest_kw = hn::IfThenZeroElse(marginal.export_price < thresholds.charge_below, export_kw);
        highest_kw = hn::IfThenElse(marginal.export_price > sell_above, export_kw, highest_kw);
      }
      lowest_kw = hn::IfThenElse(price < buy_below, cap_kw, lowest_kw);
      const FloatVec kw = fleet.nearest_kw(net_kw[i] - clamp_float(net_kw[i], lowest_kw, highest_kw));
      level_kwh = clamp_float(level_kwh + fleet.fall_kwh(kw, window.hours[i]), zero_float(), room_kwh);
    }
    return level_kwh;
  }

  struct alignas(64) Prices {
    FloatVec import_price;
    FloatVec export_price;
  };

  /// Where exports earn more than imports cost, a store can reach the farther price only through the nearer one. So a
  /// surplus counts with the export price both ways, and a deficit with the import price.
  [[nodiscard]] static HWY_INLINE Prices marginal_prices(FloatVec import_price, FloatVec export_price,
                                                         FloatVec net_kw) {
    const FloatMask has_surplus = net_kw < zero_float();
    return {hn::IfThenElse(has_surplus, hn::Max(import_price, export_price), import_price),
            hn::IfThenElse(has_surplus, export_price, hn::Min(import_price, export_price))};
  }

  HWY_INLINE void plan_trades(const Window& window, const Profile& net_kw, FloatVec room_kwh, Targets& targets) const {
    const PriceContext& context = window.prices;
    const FloatVec price_weight = splat_float(1) - co2_weight_;
    const FloatVec spread = min_spread_ * splat_float(std::abs(context.mean_price));
    // With demand charges, energy is kept for the last of several hours at one price, in case of a peak.
    constexpr float tie_share = 1e-5F;
    const FloatVec tie = splat_float(terms_.has_demand_charges ? tie_share * std::abs(context.mean_price) : 0);
    const auto level_at = [&](const Thresholds& thresholds) HWY_ATTR {
      return targets.reserve_kwh + (context.weighs_exports
                                        ? trade_level_kwh<true>(window, net_kw, thresholds, room_kwh)
                                        : trade_level_kwh<false>(window, net_kw, thresholds, room_kwh));
    };
    const auto charging_at = [&](FloatVec price) HWY_ATTR {
      return Thresholds{price, hn::Max(price, price / round_trip_) + spread};
    };
    const auto discharging_at = [&](FloatVec price) HWY_ATTR {
      return Thresholds{hn::Min(price - spread, (price - spread) * round_trip_), price - tie};
    };
    const Prices now =
        marginal_prices(import_price(window.grid[0], price_weight, co2_weight_ * splat_float(context.price_per_kg)),
                        price_weight * splat_float(window.grid[0].export_price), net_kw[0]);

    // The dearest hour buys only for peaks, and the cheapest keeps what it would buy. That saves a recursion in each.
    const bool is_dearest = context.is_dearest && !context.is_cheapest;
    targets.buy_kwh =
        is_dearest ? targets.needed_kwh : hn::Max(targets.needed_kwh, level_at(charging_at(now.import_price)));
    targets.keep_kwh =
        context.is_cheapest ? targets.buy_kwh : hn::Max(targets.buy_kwh, level_at(discharging_at(now.import_price)));
    if (!context.weighs_exports) return;
    // Where the two prices are equal, as under net metering, so are the levels.
    const FloatMask is_equal = now.export_price == now.import_price;
    targets.store_kwh = targets.buy_kwh;
    if (terms_.may_export) targets.sell_kwh = targets.keep_kwh;
    if (hn::AllTrue(FloatTag{}, is_equal)) return;
    targets.store_kwh = hn::Max(targets.buy_kwh, hn::IfThenZeroElse(is_equal, level_at(charging_at(now.export_price))));
    if (terms_.may_export) {
      targets.sell_kwh = hn::Max(hn::Max(targets.keep_kwh, targets.store_kwh),
                                 hn::IfThenZeroElse(is_equal, level_at(discharging_at(now.export_price))));
    }
  }

  Fleet fleet_;
  ImportCaps caps_;
  FloatVec generators_kw_;
  FloatVec peak_margin_;
  FloatVec trade_margin_;
  FloatVec min_spread_;
  FloatVec co2_weight_;
  FloatVec reserve_kwh_;
  FloatVec set_point_kwh_;
  FloatVec shaving_kw_;
  FloatVec round_trip_;
  FloatVec one_way_;  ///< The square root of the round trip efficiency.
  FloatVec first_level_kwh_ = zero_float();
  FloatVec month_peak_kw_ = zero_float();  ///< Of the net load.
  FloatVec last_month_peak_kw_ = zero_float();
  PlannerTerms terms_;
};

}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
