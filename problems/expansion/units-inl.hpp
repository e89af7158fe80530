// The batteries and generators of a vector of portfolios: what each may do in an hour, and what it remembers.
#if defined(GRIDFRONT_EXPANSION_UNITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_EXPANSION_UNITS_INL
#undef GRIDFRONT_EXPANSION_UNITS_INL
#else
#define GRIDFRONT_EXPANSION_UNITS_INL
#endif

#include <functional>
#include <span>

#include "gridfront/problems/expansion/portfolio.hpp"
#include "gridfront/problems/expansion/room-inl.hpp"
#include "gridfront/problems/expansion/signals.hpp"
#include "gridfront/problems/repair/sized-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::expansion::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

/// Less than this is rounding, and must not count as a cycle or a start.
inline constexpr double trickle_kw = 1e-6;

using Portfolios = std::span<const Portfolio>;

struct alignas(64) BatteryLanes {
  SizedStore store;
  Vec bus;
  Vec first_level;
  Vec efficiency;
  Vec margin;
  Vec cycle_budget;
  Vec wear;    ///< The cycles of the year so far.
  Vec cycles;  ///< Those of this course.
  Vec level;
  Vec has_charged;  ///< 1 if a discharge now would be a new cycle.
  Leeway leeway;    ///< In this hour, as it feeds in.
  Vec wanted_kw;
  Vec fed_kw;

  [[nodiscard]] static BatteryLanes of(const Microgrid& microgrid, Portfolios portfolios, std::size_t slot) {
    const auto each = [&](const auto& value_of) HWY_ATTR {
      return gather(portfolios, [&](const Portfolio& portfolio) {
        return static_cast<double>(std::invoke(value_of, portfolio.batteries[slot]));
      });
    };
    const Vec efficiency =
        each([&](const Installation& battery) { return microgrid.technologies[battery.place.technology].efficiency; });
    const Vec usable_kwh = each(&Installation::usable_kwh);
    return {SizedStore::of(each(&Installation::power_kw), usable_kwh, splat(1), splat(1) / efficiency),
            each([](const Installation& battery) { return battery.place.bus; }),
            usable_kwh * each(&Installation::first_level),
            efficiency,
            each(&Installation::margin),
            each([&](const Installation& battery) { return microgrid.cycle_budget(battery.depth); }),
            zero(),
            zero(),
            zero(),
            zero(),
            {zero(), zero()},
            zero(),
            zero()};
  }

  HWY_INLINE void begin(const GridCourse& course) {
    level = first_level;
    has_charged = splat(1);
    cycles = zero();
    if (!course.shares_year()) wear = zero();
  }

  /// The lowest level from which it could still regain its first.
  [[nodiscard]] HWY_INLINE Vec envelope(std::size_t hours_left) const {
    return hn::Max(first_level - splat(static_cast<double>(hours_left)) * store.power_kw, zero());
  }

  /// Repair: it may not start a cycle that it has no budget for, nor leave its envelope. `request_kw` is positive for
  /// charging.
  HWY_INLINE void ask(Vec request_kw, std::size_t hours_left, double wear_weight) {
    const Vec least_level = envelope(hours_left);
    const Mask is_spent = wear + has_charged * splat(wear_weight) > cycle_budget * splat(1 + 1e-12);
    leeway = {hn::Neg(store.charge_kw(level, store.usable_kwh)),
              hn::IfThenZeroElse(is_spent, store.discharge_kw(level, least_level))};
    const Vec needed_kw = store.charge_kw(level, least_level);
    wanted_kw = hn::Neg(hn::IfThenElse(needed_kw > zero(), hn::Max(request_kw, needed_kw), request_kw));
  }

  HWY_INLINE void advance(double wear_weight) {
    const Mask discharges = fed_kw > zero();
    const Vec started = hn::IfThenElseZero(discharges, has_charged);
    cycles = cycles + started;
    wear = wear + started * splat(wear_weight);
    has_charged = hn::IfThenElse(fed_kw < zero(), splat(1), hn::IfThenZeroElse(discharges, has_charged));
    level = store.after(level, hn::Neg(fed_kw));
  }
};

struct alignas(64) GeneratorLanes {
  Leeway running;  ///< If it runs in this hour.
  Leeway leeway;
  Leeway offered;  ///< What of that is left to the merit order.
  Vec last_kw;
  Vec hours_held;  ///< In its present state, on or off.
  Vec wanted_kw;   ///< Its request, or else its standby.
  Vec fed_kw;

  /// A horizon's first hour is bound to no earlier one.
  HWY_INLINE void ask(const Generator& generator, bool is_first) {
    const Vec least = splat(generator.min_kw);
    const Vec most = splat(generator.max_kw);
    if (is_first) {
      running = {least, most};
      leeway = {zero(), most};
      return;
    }
    leeway = running = {hn::Max(least, last_kw - splat(generator.ramp_kw)),
                        hn::Min(most, last_kw + splat(generator.ramp_kw))};
    if (!generator.commits()) return;
    const Mask stands = last_kw == zero();
    running.high = hn::IfThenElse(stands, splat(generator.start_kw()), running.high);
    const Mask may_stop = hn::And(hours_held >= splat(static_cast<double>(generator.min_up_hours)),
                                  last_kw <= splat(generator.start_kw() * (1 + 1e-12)));
    const Mask must_stand = hn::And(stands, hours_held < splat(static_cast<double>(generator.min_down_hours)));
    leeway = {hn::IfThenZeroElse(hn::Or(stands, may_stop), running.low), hn::IfThenZeroElse(must_stand, running.high)};
  }

  HWY_INLINE void advance(bool is_first) {
    const Mask changes = hn::Xor(fed_kw > zero(), last_kw > zero());
    hours_held = is_first ? splat(1e9) : hn::IfThenElse(changes, splat(1), hours_held + splat(1));
    last_kw = fed_kw;
  }
};

/// The rule: sell at the local peaks of the price if that pays, buy in its valleys, and keep what an outage would need.
struct alignas(64) TradingRule {
  Vec sell_rank;
  Vec buy_rank;
  Vec reserve_per_kw;  ///< Of a battery's power, for each kW that an outage would shed.
  Vec foresight;

  [[nodiscard]] static TradingRule of(Portfolios portfolios) {
    const auto reserve_per_kw = [](const Portfolio& portfolio) {
      double power_kw = 0;
      for (const Installation& battery : portfolio.batteries) power_kw += battery.power_kw;
      return portfolio.reserve / std::max(power_kw, trickle_kw);
    };
    return {gather(portfolios, std::mem_fn(&Portfolio::sell_rank)),
            gather(portfolios, std::mem_fn(&Portfolio::buy_rank)), gather(portfolios, reserve_per_kw),
            gather(portfolios, std::mem_fn(&Portfolio::foresight))};
  }

  [[nodiscard]] HWY_INLINE Vec request_kw(const BatteryLanes& battery, const GridSignals::Hour& hour, double price,
                                          double price_spread) const {
    const SizedStore& store = battery.store;
    const Vec need_kw = splat(hour.need_next_kw) + foresight * splat(hour.need_soon_kw - hour.need_next_kw);
    const Vec kept =
        hn::Min(store.power_kw * hn::Min(reserve_per_kw * need_kw, splat(1)) * store.drain, store.usable_kwh);
    const Mask pays =
        splat(price) * battery.efficiency - splat(hour.cheapest_ahead) > battery.margin * splat(price_spread);
    const Vec sold_kw =
        hn::IfThenElseZero(hn::And(pays, splat(hour.price_rank) >= sell_rank), store.discharge_kw(battery.level, kept));
    const Vec bought_kw =
        store.charge_kw(battery.level, hn::IfThenElse(splat(hour.price_rank) <= buy_rank, store.usable_kwh, kept));
    return hn::IfThenElse(sold_kw > zero(), hn::Neg(sold_kw), bought_kw);
  }
};

}  // namespace gridfront::detail::problems::expansion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
