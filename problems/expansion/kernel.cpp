#include "gridfront/problems/expansion/kernel.hpp"

#include <array>
#include <set>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/problems/expansion/kernel.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/problems/expansion/units-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::expansion::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

namespace {

/// One vector of portfolios on its way through the courses.
class GridRun {
 public:
  GridRun(const Microgrid& microgrid, Portfolios portfolios)
      : rule_(TradingRule::of(portfolios)),
        microgrid_(microgrid),
        portfolios_(portfolios),
        room_(microgrid.network),
        batteries_(portfolios.front().batteries.size()),
        buses_of_(batteries_.size()),
        generators_(microgrid.generators.size()) {
    for (std::size_t slot = 0; slot < batteries_.size(); ++slot) {
      batteries_[slot] = BatteryLanes::of(microgrid, portfolios, slot);
      for (const Portfolio& portfolio : portfolios) {
        if (portfolio.batteries[slot].power_kw > 0) buses_of_[slot].insert(portfolio.batteries[slot].place.bus);
      }
    }
    for (std::size_t i = 0, slow = 0; i < generators_.size() && slow < portfolios.front().standby_kw.size(); ++i) {
      if (!microgrid.generators[i].is_slow()) continue;
      generators_[i].wanted_kw = gather(portfolios, [slow](const Portfolio& each) { return each.standby_kw[slow]; });
      ++slow;
    }
  }

  /// `operation`, if there is one, gets the steps of the first lane.
  std::array<GridTotals, lane_count> run(std::size_t index, const GridSignals& signals, GridOperation* operation) {
    course_ = &microgrid_.courses[index];
    for (BatteryLanes& battery : batteries_) battery.begin(*course_);
    Vec fuel_cost = zero();
    Vec grid_cost = zero();
    Vec not_served_kwh = zero();
    Vec breach_kwh = zero();
    for (step_ = 0; step_ < course_->horizon.steps; ++step_) {
      ask(signals, index * course_->horizon.steps + step_);
      if (std::ranges::any_of(microgrid_.generators, &Generator::commits)) commit(signals);
      const Dispatched flows = dispatch(signals, operation);
      const Outage outage = lose_grid();
      for (std::size_t i = 0; i < generators_.size(); ++i) {
        fuel_cost = fuel_cost + generators_[i].fed_kw * splat(microgrid_.generators[i].cost_per_kwh);
        generators_[i].advance(step_ == 0);
      }
      for (BatteryLanes& battery : batteries_) battery.advance(course_->wear_weight());
      grid_cost =
          grid_cost + flows.grid_kw * hn::IfThenElse(flows.grid_kw > zero(), splat(course_->grid.import_price[step_]),
                                                     splat(course_->grid.export_price[step_]));
      not_served_kwh = not_served_kwh + flows.shed_kw + splat(microgrid_.outage_chance) * outage.shed_kw;
      breach_kwh = breach_kwh + beyond_rounding(flows.overload_kw) + beyond_rounding(outage.critical_kw);
      if (operation != nullptr) record(flows, outage, *operation);
    }
    for (const BatteryLanes& battery : batteries_) {
      breach_kwh = breach_kwh + beyond_rounding(battery.first_level - battery.level);
      if (operation != nullptr) append_first_lane(operation->cycles, battery.cycles);
    }
    std::array<GridTotals, lane_count> totals;
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      totals[lane] = {unpack(fuel_cost)[lane], unpack(grid_cost)[lane], unpack(not_served_kwh)[lane],
                      unpack(breach_kwh)[lane]};
    return totals;
  }

 private:
  struct Dispatched {
    Vec grid_kw;
    Vec shed_kw;
    Vec overload_kw;
  };

  struct Outage {
    Vec shed_kw;
    Vec critical_kw;
  };

  [[nodiscard]] HWY_INLINE Vec beyond_rounding(Vec amount) const {
    return hn::IfThenElseZero(amount > splat(1e-10 * course_->ample_kw), amount);
  }

  [[nodiscard]] HWY_INLINE Leeway leeway_of(const GridCourse::Load& load) const {
    return {splat(-load.power_kw[step_]), splat(-load.critical * load.power_kw[step_])};
  }
  [[nodiscard]] HWY_INLINE Leeway leeway_of(const GridCourse::Source& source) const {
    return {zero(), splat(source.power_kw[step_])};
  }
  [[nodiscard]] HWY_INLINE Leeway imports() const { return {zero(), splat(course_->import_kw())}; }
  [[nodiscard]] HWY_INLINE Leeway exports() const { return {splat(-course_->export_kw(step_)), zero()}; }

  /// In the lanes whose battery is elsewhere, it is 0.
  [[nodiscard]] HWY_INLINE static Leeway at_bus(const BatteryLanes& battery, std::size_t bus, const Leeway& leeway) {
    const Mask is_here = battery.bus == splat(static_cast<double>(bus));
    return {hn::IfThenElseZero(is_here, leeway.low), hn::IfThenElseZero(is_here, leeway.high)};
  }

  void ask(const GridSignals& signals, std::size_t gene) {
    for (std::size_t slot = 0; slot < batteries_.size(); ++slot) {
      const Vec request_kw =
          portfolios_.front().batteries[slot].requests_kw.empty()
              ? rule_.request_kw(batteries_[slot], signals.hours[step_], course_->grid.import_price[step_],
                                 signals.price_spread)
              : gather(portfolios_, [&](const Portfolio& each) { return each.batteries[slot].requests_kw[gene]; });
      batteries_[slot].ask(request_kw, course_->horizon.steps - 1 - step_, course_->wear_weight());
    }
    for (std::size_t i = 0; i < generators_.size(); ++i) {
      generators_[i].ask(microgrid_.generators[i], step_ == 0);
      if (has_generator_requests())
        generators_[i].wanted_kw = gather(portfolios_, [&](const Portfolio& each) {
          return each.generator_requests_kw[i * microgrid_.steps() + gene];
        });
    }
  }

  [[nodiscard]] bool has_generator_requests() const { return !portfolios_.front().generator_requests_kw.empty(); }

  void open_room() {
    room_.clear();
    room_.add(0, {exports().low, imports().high});
    for (const GridCourse::Load& load : course_->loads) room_.add(load.bus, leeway_of(load));
    for (const GridCourse::Source& source : course_->sources) room_.add(source.bus, leeway_of(source));
    for (std::size_t i = 0; i < generators_.size(); ++i) room_.add(microgrid_.generators[i].bus, generators_[i].leeway);
    for (std::size_t slot = 0; slot < batteries_.size(); ++slot) {
      for (const std::size_t bus : buses_of_[slot])
        room_.add(bus, at_bus(batteries_[slot], bus, batteries_[slot].leeway));
    }
    room_.connect();
  }

  /// A generator runs if a dispatch without its minimum would use it, and there is room for that minimum.
  void commit(const GridSignals& signals) {
    static_cast<void>(dispatch(signals, nullptr));
    open_room();
    for (std::size_t i = 0; i < generators_.size(); ++i) {
      GeneratorLanes& unit = generators_[i];
      const Generator& generator = microgrid_.generators[i];
      if (!generator.commits()) continue;
      const Mask fits =
          room_.room_for(generator.bus, unit.leeway).high >= unit.running.low - splat(1e-11 * course_->ample_kw);
      const Mask runs = hn::Or(unit.leeway.low > zero(), hn::And(fits, unit.fed_kw > splat(trickle_kw)));
      const Leeway firm = {hn::IfThenElseZero(runs, unit.running.low), hn::IfThenElseZero(runs, unit.running.high)};
      room_.narrow(generator.bus, unit.leeway, firm);
      unit.leeway = firm;
    }
  }

  /// The loads come first, then what the batteries and generators ask for, and then the rest by its cost.
  Dispatched dispatch(const GridSignals& signals, GridOperation* operation) {
    open_room();
    Dispatched flows{zero(), zero(), zero()};
    for (std::size_t i = 0; i < course_->loads.size(); ++i) {
      const Leeway own = leeway_of(course_->loads[i]);
      const Vec shed_kw = room_.decide(course_->loads[i].bus, own, own.low) - own.low;
      flows.shed_kw = flows.shed_kw + shed_kw;
      if (operation != nullptr) append_first_lane(operation->shed_kw[i], shed_kw);
    }
    for (std::size_t slot = 0; slot < batteries_.size(); ++slot) decide_battery(slot);
    for (std::size_t i = 0; i < generators_.size(); ++i) offer_generator(i, signals.ceilings_kw[i][step_]);
    for (const auto [kind, i] : signals.merit_order(step_)) {
      using Kind = GridSignals::Offer::Kind;
      if (kind == Kind::source) {
        const Leeway own = leeway_of(course_->sources[i]);
        const Vec used_kw = room_.decide(course_->sources[i].bus, own, own.high);
        if (operation != nullptr) append_first_lane(operation->source_kw[i], used_kw);
      } else if (kind != Kind::generator) {
        const Leeway own = kind == Kind::imports ? imports() : exports();
        flows.grid_kw = flows.grid_kw + room_.decide(0, own, own.high);
      } else {
        generators_[i].fed_kw =
            room_.decide(microgrid_.generators[i].bus, generators_[i].offered, generators_[i].offered.high);
      }
    }
    flows.overload_kw = room_.shortage_kw(&Leeway::high) + room_.excess_kw();
    return flows;
  }

  /// A request settles it. Otherwise a slow one keeps between its standby and its ceiling, as far as there is room.
  HWY_INLINE void offer_generator(std::size_t index, double ceiling_kw) {
    const Generator& generator = microgrid_.generators[index];
    GeneratorLanes& unit = generators_[index];
    unit.offered = unit.leeway;
    if (!has_generator_requests() && !generator.is_slow()) return;
    const Leeway room = room_.room_for(generator.bus, unit.leeway);
    const Vec most_kw = clamp(has_generator_requests() ? unit.wanted_kw : splat(ceiling_kw), room.low, room.high);
    unit.offered = {hn::Min(hn::Max(unit.wanted_kw, room.low), most_kw), most_kw};
    if (has_generator_requests()) unit.offered.low = most_kw;
    room_.narrow(generator.bus, unit.leeway, unit.offered);
  }

  HWY_INLINE void decide_battery(std::size_t slot) {
    BatteryLanes& battery = batteries_[slot];
    battery.fed_kw = zero();
    for (const std::size_t bus : buses_of_[slot]) {
      const Leeway own = at_bus(battery, bus, battery.leeway);
      const Leeway room = room_.room_for(bus, own);
      Vec kw = clamp(battery.wanted_kw, room.low, room.high);
      kw = hn::IfThenElseZero(hn::Abs(kw) > splat(1e-12 * course_->ample_kw), kw);
      room_.narrow(bus, own, {kw, kw});
      battery.fed_kw = battery.fed_kw + kw;
    }
  }

  /// A generator gives what its ramp allows beyond its dispatch, and a battery what it held when the hour began.
  Outage lose_grid() {
    if (microgrid_.outage_chance == 0) return {zero(), zero()};
    room_.clear();
    for (const GridCourse::Load& load : course_->loads) room_.add(load.bus, leeway_of(load));
    for (const GridCourse::Source& source : course_->sources) feed(source.bus, leeway_of(source).high);
    for (std::size_t i = 0; i < generators_.size(); ++i) {
      const Generator& generator = microgrid_.generators[i];
      feed(generator.bus, hn::Min(splat(generator.max_kw), generators_[i].fed_kw + splat(generator.ramp_kw)));
    }
    for (std::size_t slot = 0; slot < batteries_.size(); ++slot) {
      const BatteryLanes& battery = batteries_[slot];
      const Vec ready_kw = battery.store.discharge_kw(battery.level, zero());
      for (const std::size_t bus : buses_of_[slot]) feed(bus, at_bus(battery, bus, {ready_kw, ready_kw}).high);
    }
    room_.connect();
    return {room_.shortage_kw(&Leeway::low), room_.shortage_kw(&Leeway::high)};
  }

  HWY_INLINE void feed(std::size_t bus, Vec kw) { room_.add(bus, {kw, kw}); }

  void record(const Dispatched& flows, const Outage& outage, GridOperation& operation) const {
    for (std::size_t slot = 0; slot < batteries_.size(); ++slot) {
      append_first_lane(operation.battery_kw[slot], hn::Neg(batteries_[slot].fed_kw));
      append_first_lane(operation.level_kwh[slot], batteries_[slot].level);
    }
    for (std::size_t i = 0; i < generators_.size(); ++i)
      append_first_lane(operation.generator_kw[i], generators_[i].fed_kw);
    append_first_lane(operation.grid_kw, flows.grid_kw);
    append_first_lane(operation.outage_shed_kw, outage.shed_kw);
    append_first_lane(operation.critical_shed_kw, outage.critical_kw);
  }

  TradingRule rule_;
  const Microgrid& microgrid_;
  Portfolios portfolios_;
  NetworkRoom room_;
  std::vector<BatteryLanes> batteries_;
  std::vector<std::set<std::size_t>> buses_of_;  ///< Where any lane has that battery.
  std::vector<GeneratorLanes> generators_;
  const GridCourse* course_ = nullptr;
  std::size_t step_ = 0;
};

void run_grid(const Microgrid& microgrid, std::span<const GridSignals> signals, Portfolios portfolios,
              std::span<GridTotals> years, std::span<GridOperation> operations) {
  for (std::size_t first = 0; first < portfolios.size(); first += lane_count) {
    const std::size_t count = std::min(lane_count, portfolios.size() - first);
    GridRun lanes(microgrid, portfolios.subspan(first, count));
    for (std::size_t i = 0; i < microgrid.courses.size(); ++i) {
      const std::array<GridTotals, lane_count> totals =
          lanes.run(i, signals[i], operations.empty() ? nullptr : &operations[i]);
      for (std::size_t lane = 0; lane < count; ++lane)
        years[first + lane].add(yearly_weight(microgrid.courses[i], microgrid.courses[i].horizon), totals[lane]);
      if (!operations.empty()) operations[i].totals = totals.front();
    }
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::expansion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::expansion {

HWY_EXPORT(run_grid);

GridKernel::GridKernel(const Microgrid& microgrid) : microgrid_(microgrid) {
  for (const GridCourse& course : microgrid.courses) signals_.emplace_back(microgrid, course);
  const std::vector<GridOperation> bare = operate({});
  for (std::size_t i = 0; i < bare.size(); ++i) signals_[i].learn_needs(bare[i].outage_shed_kw);
}

std::vector<GridTotals> GridKernel::run(std::span<const Portfolio> portfolios) const {
  std::vector<GridTotals> years(portfolios.size());
  HWY_DYNAMIC_DISPATCH(run_grid)(microgrid_, signals_, portfolios, years, {});
  return years;
}

std::vector<GridOperation> GridKernel::operate(const Portfolio& portfolio) const {
  using Group = std::vector<GridOperation::Series>;
  const GridCourse& first = microgrid_.courses.front();
  const Group batteries(portfolio.batteries.size());
  std::vector<GridOperation> operations(microgrid_.courses.size(), {{},
                                                                    batteries,
                                                                    batteries,
                                                                    {},
                                                                    Group(microgrid_.generators.size()),
                                                                    Group(first.sources.size()),
                                                                    Group(first.loads.size()),
                                                                    {},
                                                                    {},
                                                                    {}});
  GridTotals year;
  HWY_DYNAMIC_DISPATCH(run_grid)(microgrid_, signals_, {&portfolio, 1}, {&year, 1}, operations);
  return operations;
}

}  // namespace gridfront::detail::problems::expansion
#endif
