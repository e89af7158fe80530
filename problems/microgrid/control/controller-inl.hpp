// The controller of a microgrid, in SIMD lanes with one design in each. It chooses the powers of one time step from
// what is known in that step alone: by the rule of load following or of cycle charging, or towards the aims that the
// adaptive rule has planned.
//
// It first plans the "supplies", which are the grid and the generators: cheapest first, they cover what the renewables
// and the stores cannot give. The stores then take up the difference, and what is left is exported, curtailed or
// unserved.
#if defined(GRIDFRONT_MICROGRID_CONTROLLER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_MICROGRID_CONTROLLER_INL
#undef GRIDFRONT_MICROGRID_CONTROLLER_INL
#else
#define GRIDFRONT_MICROGRID_CONTROLLER_INL
#endif

#include <algorithm>
#include <vector>

#include "gridfront/problems/microgrid/components-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {

/// The grid in the present step. An island has limits of 0.
struct GridObservation {
  double import_price = 0;
  double export_price = 0;
  double import_limit_kw = 0;
  double export_limit_kw = 0;
};

/// The powers of one step. The simulation writes the first two, and the controller the rest.
struct Bus {
  /// On the stores' bus, the renewable output; less the load, if there is no inverter. The controller leaves here what
  /// no one has taken. That is negative where load is unserved, if there is no inverter.
  Lanes surplus_kw;
  /// The load, if there is an inverter or a negative import price. With an inverter, the controller leaves here what is
  /// not met, or as a negative number what is dumped on the AC side.
  Lanes load_kw;
  Lanes inverter_kw;
  Lanes import_kw;
  Lanes export_kw;
};

/// What the adaptive rule asks of one step. The first four are powers of all stores but hydrogen together, positive
/// when charging.
struct Aims {
  Lanes trade_kw;   ///< What the prices call for. The stores give less, or take more, only for lack of a load.
  Lanes most_kw;    ///< If `exports`, what is left beyond this is exported.
  Lanes needed_kw;  ///< What the coming peaks call for, even from a generator. Only for a site that has one.
  Lanes least_kw;   ///< Any less would use the reserve.
  Lanes import_cap_kw;
  Lanes generator_kw;  ///< What the generators may give to hold the cap.
  Lanes set_point;     ///< As Control::set_point.
  bool exports = false;
};

class Controller {
 public:
  /// The components must outlive it. Without `uses_supplies`, the generators and the grid stay off.
  Controller(const Site& site, Block block, std::span<StoreBlock> stores, std::span<GeneratorBlock> generators,
             bool uses_supplies)
      : width_(block.size()),
        efficiency_(site.inverter ? site.inverter->efficiency : 1),
        has_inverter_(site.inverter.has_value()),
        has_grid_(uses_supplies && site.has_grid()),
        charges_in_cycles_(uses_supplies && site.control.set_point && !stores.empty() && !generators.empty()),
        has_targets_(charges_in_cycles_ || (uses_supplies && (site.control.reserve || site.control.adaptive))) {
    for (StoreBlock& store : stores) stores_.push_back(&store);
    std::ranges::stable_sort(stores_, std::greater(),
                             [](const StoreBlock* store) { return store->spec().round_trip_efficiency(); });
    for (GeneratorBlock& generator : generators.first(uses_supplies ? generators.size() : 0))
      generators_.push_back(&generator);
    std::ranges::stable_sort(generators_, {},
                             [](const GeneratorBlock* each) { return each->spec().running_cost_per_kwh(); });

    stores_have_minimum_ = std::ranges::any_of(site.stores, &StoreSpec::has_minimum);
    generators_have_minimum_ =
        std::ranges::any_of(generators_, [](const auto* each) { return each->spec().min_load > 0; });
    const auto idles_at_a_cost = [](const auto* each) { return each->spec().cost_per_running_kw_hour() > 0; };
    compares_part_loads_ = (has_grid_ || generators_.size() > 1) &&
                           (generators_have_minimum_ || std::ranges::any_of(generators_, idles_at_a_cost));
    has_one_plain_store_ =
        has_grid_ && !has_inverter_ && generators_.empty() && stores_.size() == 1 && site.stores.front().is_linear();
    needs_plan_ = has_inverter_ || has_targets_ || generators_have_minimum_ || compares_part_loads_;
    for (StoreBlock* store : stores_) {
      if (!store->spec().may_export || !store->spec().may_charge_from_grid) contracted_stores_.push_back(store);
    }
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      if (has_inverter_) inverter_limit_kw_.set(lane, lanes_of(site.inverter->power_kw, block, lane));
      for (const GeneratorSpec& spec : site.generators) generators_kw_.add(lane, lanes_of(spec.total_kw, block, lane));
    });
  }

  /// By load following or cycle charging.
  HWY_INLINE void dispatch(const GridObservation& grid, Bus& bus) {
    apply_contracts(bus);
    if (needs_plan_ || grid.import_price < 0) {
      dispatch_with_plan(grid, bus);
    } else {
      // The supplies give exactly what the stores leave, so nothing has to be planned.
      run_stores(bus.surplus_kw);
      in_merit_order(
          grid, [&](GeneratorBlock& generator) HWY_ATTR { follow_load(generator, bus.surplus_kw); },
          [&]() HWY_ATTR { follow_load(grid, bus); });
    }
    if (has_grid_) sell_surplus(grid, bus);
  }

  /// By the adaptive rule.
  void dispatch(const GridObservation& grid, const Aims& aims, Bus& bus) {
    if (has_one_plain_store_ && grid.import_price >= 0) return dispatch_one_store(grid, aims, bus);
    apply_contracts(bus);
    aim_stores(grid, aims, bus);
    if (charges_in_cycles_) find_charging_demand(bus);
    // Only these two cases have an import that the cap must hold back. Otherwise the stores have done what they can.
    const bool is_capped = has_grid_ && (!generators_.empty() || grid.import_price < 0);
    if (is_capped) {
      for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
        import_cap_kw_.set(lane,
                           hn::Max(aims.import_cap_kw.at(lane), deficit_kw_.at(lane) - aims.generator_kw.at(lane)));
      });
    }
    in_merit_order(
        grid, [&](GeneratorBlock& generator) HWY_ATTR { plan(generator, grid); },
        [&]() HWY_ATTR { plan(grid, bus, is_capped); });
    if (is_capped) import_the_rest(grid, bus);
    run_supplies(grid, bus);
    // The planned export counts as a load while the stores run, and is then left over for sell_surplus().
    if (aims.exports) add_to_load(export_kw_, 1, bus);
    if (has_inverter_) run_inverter(bus);
    run_stores(bus.surplus_kw);
    if (aims.exports) add_to_load(export_kw_, -1, bus);
    if (has_grid_) sell_surplus(grid, bus);
    if (has_one_plain_store_) stores_.front()->lift_contract();
  }

 private:
  /// The same rule in one loop, for the commonest site on a grid: a linear store, and neither generator nor inverter.
  HWY_INLINE void dispatch_one_store(const GridObservation& grid, const Aims& aims, Bus& bus) {
    const Vec import_limit_kw = splat(grid.import_limit_kw);
    const Vec export_limit_kw = splat(grid.export_limit_kw);
    const StoreSpec& spec = stores_.front()->spec();
    const Vec from_grid_kw = splat(spec.may_charge_from_grid ? unlimited_kw : 0);
    const Vec to_grid_kw = splat(spec.may_export ? -unlimited_kw : 0);
    const bool exports = aims.exports;
    stores_.front()->for_each_linear([&, exports](const SizedStore& limits, StoreBlock::State& state,
                                                  std::size_t lane) HWY_ATTR {
      const Vec surplus_kw = bus.surplus_kw.at(lane);
      const Vec aim_kw =
          hn::Max(hn::Min(aims.trade_kw.at(lane), surplus_kw + aims.import_cap_kw.at(lane)), aims.least_kw.at(lane));
      const Vec offered_kw =
          exports ? clamp(aims.most_kw.at(lane), surplus_kw - export_limit_kw, surplus_kw) : surplus_kw;
      const Vec wanted_kw = hn::Min(hn::Max(aim_kw, offered_kw), surplus_kw + import_limit_kw);
      const Vec allowed_kw = clamp(wanted_kw, hn::Min(surplus_kw, to_grid_kw), hn::Max(surplus_kw, from_grid_kw));
      const Vec power_kw = limits.nearest_kw(allowed_kw, state.level_kwh);
      StoreBlock::run(limits, state, power_kw);
      const Vec demand_kw = power_kw - surplus_kw;
      const Vec exchange_kw = clamp(demand_kw, hn::Neg(export_limit_kw), import_limit_kw);
      bus.import_kw.set(lane, hn::Max(exchange_kw, zero()));
      bus.export_kw.set(lane, hn::Max(hn::Neg(exchange_kw), zero()));
      bus.surplus_kw.set(lane, exchange_kw - demand_kw);
    });
  }

  HWY_INLINE void apply_contracts(const Bus& bus) {
    if (contracted_stores_.empty()) return;
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR { site_kw_.set(lane, spare_kw(bus, zero(), lane)); });
    for (StoreBlock* store : contracted_stores_) store->apply_contract(site_kw_);
  }

  /// What the stores' bus has to spare if the supplies give `supply_kw`.
  [[nodiscard]] HWY_INLINE Vec spare_kw(const Bus& bus, Vec supply_kw, std::size_t lane) const {
    return bus.surplus_kw.at(lane) + (has_inverter_ ? hn::Neg(to_dc_kw(bus.load_kw.at(lane) - supply_kw)) : supply_kw);
  }

  HWY_INLINE void add_to_load(const Lanes& power_kw, double factor, Bus& bus) const {
    Lanes& changed_kw = has_inverter_ ? bus.load_kw : bus.surplus_kw;
    const Vec signed_factor = splat(has_inverter_ ? factor : -factor);
    for_each_vector(width_,
                    [&](std::size_t lane) HWY_ATTR { changed_kw.add(lane, signed_factor * power_kw.at(lane)); });
  }

  /// Chooses the least power that each store should take, and finds the deficit that this leaves. Also plans the
  /// export.
  HWY_INLINE void aim_stores(const GridObservation& grid, const Aims& aims, const Bus& bus) {
    const Vec limit_kw = splat(grid.import_limit_kw);
    const bool has_generators = !generators_.empty();
    for_each_vector(width_, [&, has_generators](std::size_t lane) HWY_ATTR {
      const Vec cap_kw = aims.import_cap_kw.at(lane) + aims.generator_kw.at(lane);
      Vec wanted_kw = hn::Min(aims.trade_kw.at(lane), spare_kw(bus, hn::Min(cap_kw, limit_kw), lane));
      if (has_generators) {
        // Beyond the grid's limit, the generators add all that they have.
        const Vec supply_kw = hn::IfThenElse(cap_kw < limit_kw, cap_kw, limit_kw + generators_kw_.at(lane));
        wanted_kw = hn::Max(wanted_kw, hn::Min(aims.needed_kw.at(lane), spare_kw(bus, supply_kw, lane)));
      }
      wanted_kw_.set(lane, hn::Max(wanted_kw, aims.least_kw.at(lane)));
      deficit_kw_.set(lane, hn::Neg(bus.surplus_kw.at(lane)));
    });
    if (aims.exports) plan_export(grid, aims, bus);
    const bool sets_levels = stores_.size() > 1 || charges_in_cycles_;
    for (StoreBlock* store : stores_) {
      const bool is_planned = store->spec().takes_generator_power;
      store->for_each(
          [&, is_planned, sets_levels](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
            if (!is_planned) return deficit_kw_.add(lane, hn::Neg(limits.discharge_kw(state.level_kwh, zero())));
            const Vec power_kw = limits.nearest_kw(wanted_kw_.at(lane), state.level_kwh);
            wanted_kw_.add(lane, hn::Neg(power_kw));
            deficit_kw_.add(lane, power_kw);
            if (!sets_levels) return;
            state.reserve_kwh = limits.after(state.level_kwh, power_kw);
            state.set_point_kwh = hn::Max(state.reserve_kwh, aims.set_point.at(lane) * state.size.usable_kwh);
          });
    }
    move_to_load_bus(bus, deficit_kw_);
  }

  /// The export that is left if the stores take no more than they should.
  HWY_INLINE void plan_export(const GridObservation& grid, const Aims& aims, const Bus& bus) {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      site_kw_.set(lane, hn::Max(aims.most_kw.at(lane), wanted_kw_.at(lane)));
      export_kw_.set(lane, deficit_kw_.at(lane));
    });
    for (StoreBlock* store : stores_) {
      if (!store->spec().takes_generator_power) continue;
      store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
        const Vec power_kw = limits.nearest_kw(site_kw_.at(lane), state.level_kwh);
        site_kw_.add(lane, hn::Neg(power_kw));
        export_kw_.add(lane, power_kw);
      });
    }
    move_to_load_bus(bus, export_kw_);
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec export_kw = clamp(hn::Neg(export_kw_.at(lane)), zero(), splat(grid.export_limit_kw));
      export_kw_.set(lane, hn::IfThenElseZero(aims.most_kw.at(lane) < splat(unlimited_kw), export_kw));
    });
  }

  /// Passes the import cap where the generators have left a deficit.
  HWY_INLINE void import_the_rest(const GridObservation& grid, Bus& bus) {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec more_kw = clamp(deficit_kw_.at(lane), zero(), splat(grid.import_limit_kw) - bus.import_kw.at(lane));
      bus.import_kw.add(lane, more_kw);
      deficit_kw_.add(lane, hn::Neg(more_kw));
    });
  }

  /// Visits the generators and the grid, from the cheapest to the dearest.
  template <class OnGenerator, class OnGrid>
  HWY_INLINE void in_merit_order(const GridObservation& grid, const OnGenerator& on_generator, const OnGrid& on_grid) {
    bool awaits_grid = has_grid_;
    for (GeneratorBlock* generator : generators_) {
      if (awaits_grid && grid.import_price <= generator->spec().running_cost_per_kwh()) {
        on_grid();
        awaits_grid = false;
      }
      on_generator(*generator);
    }
    if (awaits_grid) on_grid();
  }

  HWY_INLINE static void follow_load(GeneratorBlock& generator, Lanes& surplus_kw) {
    // With one unit the output need not wait for the count of units, which shortens the chain of dependent operations.
    if (generator.spec().units == Scaled{std::nullopt, 1}) {
      return generator.for_each([&](GeneratorBlock::State& state, std::size_t lane) HWY_ATTR {
        const Vec demand_kw = hn::Neg(surplus_kw.at(lane));
        const Mask runs = demand_kw * state.units_per_kw > splat(GeneratorBlock::count_tolerance);
        const Vec power_kw = hn::IfThenElseZero(runs, hn::Min(demand_kw, state.unit_kw));
        state.run(one_where(runs), power_kw);
        surplus_kw.set(lane, power_kw - demand_kw);
      });
    }
    generator.for_each([&](GeneratorBlock::State& state, std::size_t lane) HWY_ATTR {
      const Vec demand_kw = hn::Neg(surplus_kw.at(lane));
      const Vec running = state.units_for(demand_kw);
      const Vec power_kw = clamp(demand_kw, zero(), running * state.unit_kw);
      state.run(running, power_kw);
      surplus_kw.set(lane, power_kw - demand_kw);
    });
  }

  HWY_INLINE void follow_load(const GridObservation& grid, Bus& bus) const {
    const Vec limit_kw = splat(grid.import_limit_kw);
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec import_kw = clamp(hn::Neg(bus.surplus_kw.at(lane)), zero(), limit_kw);
      bus.import_kw.set(lane, import_kw);
      bus.surplus_kw.add(lane, import_kw);
    });
  }

  /// Lets the stores take a surplus or cover a deficit, the most efficient first, and runs them for the step.
  HWY_INLINE void run_stores(Lanes& surplus_kw) {
    if (stores_.size() > 1 && (has_targets_ || stores_have_minimum_)) return share_among_stores(surplus_kw);
    for (StoreBlock* store : stores_) {
      store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
        const Vec offered_kw = surplus_kw.at(lane);
        const Vec power_kw = limits.nearest_kw(offered_kw, state.level_kwh);
        StoreBlock::run(limits, state, power_kw);
        surplus_kw.set(lane, offered_kw - power_kw);
      });
    }
  }

  /// For several stores. Each first goes only as far as its reserve or set point, and then as far as it can. Last,
  /// those without a minimum load take up what the others' minimum loads have left over.
  void share_among_stores(Lanes& surplus_kw) {
    for (StoreBlock* store : stores_) {
      store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
        const Vec wanted_kw =
            clamp(surplus_kw.at(lane), hn::Neg(limits.discharge_kw(state.level_kwh, state.reserve_kwh)),
                  limits.charge_kw(state.level_kwh, state.set_point_kwh));
        state.power_kw = has_targets_ ? limits.nearest_kw(wanted_kw, state.level_kwh) : zero();
        surplus_kw.add(lane, hn::Neg(state.power_kw));
      });
    }
    for (const bool is_last_round : {false, true}) {
      for (StoreBlock* store : stores_) {
        const bool adjusts = !is_last_round || !store->spec().has_minimum();
        store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
          if (adjusts) {
            const Vec offered_kw = surplus_kw.at(lane) + state.power_kw;
            state.power_kw = limits.nearest_kw(offered_kw, state.level_kwh);
            surplus_kw.set(lane, offered_kw - state.power_kw);
          }
          if (is_last_round) StoreBlock::run(limits, state, state.power_kw);
        });
      }
    }
  }

  void dispatch_with_plan(const GridObservation& grid, Bus& bus) {
    if (has_grid_ || !generators_.empty()) {
      find_deficit(&StoreBlock::State::reserve_kwh, bus, deficit_kw_);
      if (charges_in_cycles_) find_charging_demand(bus);
      in_merit_order(
          grid, [&](GeneratorBlock& generator) HWY_ATTR { plan(generator, grid); },
          [&]() HWY_ATTR { plan(grid, bus, false); });
      run_supplies(grid, bus);
    }
    if (has_inverter_) run_inverter(bus);
    run_stores(bus.surplus_kw);
  }

  /// The inverter's AC power for a given DC power, and the reverse. Both are negative from AC to DC.
  [[nodiscard]] HWY_INLINE Vec to_ac_kw(Vec dc_kw) const {
    return dc_kw * hn::IfThenElse(dc_kw > zero(), splat(efficiency_), splat(1 / efficiency_));
  }
  [[nodiscard]] HWY_INLINE Vec to_dc_kw(Vec ac_kw) const {
    return ac_kw * hn::IfThenElse(ac_kw > zero(), splat(1 / efficiency_), splat(efficiency_));
  }

  /// What the supplies must give if every store heads for its level `target`. It is negative if there is power to
  /// spare.
  HWY_INLINE void find_deficit(Vec StoreBlock::State::*target, const Bus& bus, Lanes& deficit_kw) {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR { deficit_kw.set(lane, hn::Neg(bus.surplus_kw.at(lane))); });
    for (StoreBlock* store : stores_) {
      store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
        deficit_kw.add(lane, limits.charge_kw(state.level_kwh, state.*target) -
                                 limits.discharge_kw(state.level_kwh, state.*target));
      });
    }
    move_to_load_bus(bus, deficit_kw);
  }

  /// Turns a deficit on the stores' bus into that on the load's.
  HWY_INLINE void move_to_load_bus(const Bus& bus, Lanes& deficit_kw) const {
    if (!has_inverter_) return;
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec limit_kw = inverter_limit_kw_.at(lane);
      deficit_kw.set(lane,
                     bus.load_kw.at(lane) - clamp(to_ac_kw(hn::Neg(deficit_kw.at(lane))), hn::Neg(limit_kw), limit_kw));
    });
  }

  /// For cycle charging: how much more than the deficit would take the stores to their set point, and whether any store
  /// is still below that.
  void find_charging_demand(const Bus& bus) {
    find_deficit(&StoreBlock::State::set_point_kwh, bus, charging_kw_);
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      charging_kw_.set(lane, charging_kw_.at(lane) - deficit_kw_.at(lane));
      is_below_set_point_.set(lane, zero());
    });
    for (StoreBlock* store : stores_) {
      store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
        // Without the second test, a set point at the reserve would not be plain load following.
        const Mask is_below = hn::And(limits.charge_kw(state.level_kwh, state.set_point_kwh) > splat(negligible_kw),
                                      state.set_point_kwh > state.reserve_kwh);
        is_below_set_point_.add(lane, one_where(is_below));
      });
    }
  }

  /// Whether a supply that comes later in the merit order can cover the whole deficit, and at that load is the cheaper.
  [[nodiscard]] HWY_INLINE Mask is_undercut(const GeneratorBlock& generator, const GridObservation& grid,
                                            std::size_t lane) const {
    const Vec deficit_kw = deficit_kw_.at(lane);
    const Vec wanted_kw = deficit_kw + charging_kw_.at(lane);
    const Vec own_price = generator.cost_per_kwh(wanted_kw, lane);
    const bool grid_is_later = has_grid_ && grid.import_price > generator.spec().running_cost_per_kwh();
    Mask undercut =
        hn::And(deficit_kw <= splat(grid_is_later ? grid.import_limit_kw : 0), splat(grid.import_price) < own_price);
    for (auto later = std::ranges::find(generators_, &generator) + 1; later != generators_.end(); ++later) {
      const GeneratorBlock::State& state = (*later)->state(lane);
      undercut = hn::Or(undercut, hn::And(deficit_kw <= state.units * state.unit_kw,
                                          (*later)->cost_per_kwh(wanted_kw, lane) < own_price));
    }
    return undercut;
  }

  /// Starts as many units as the deficit needs. Under cycle charging, one that ran in the last step also stays on until
  /// the stores reach their set point, and all that run give what they can towards that.
  HWY_INLINE void plan(GeneratorBlock& generator, const GridObservation& grid) {
    const Vec min_load = splat(generator.spec().min_load);
    const bool charges_in_cycles = charges_in_cycles_;
    generator.for_each([&](GeneratorBlock::State& state, std::size_t lane) HWY_ATTR {
      Vec wanted_kw = deficit_kw_.at(lane);
      Vec running = state.units_for(wanted_kw);
      if (compares_part_loads_) running = hn::IfThenZeroElse(is_undercut(generator, grid, lane), running);
      if (charges_in_cycles) {
        wanted_kw = wanted_kw + charging_kw_.at(lane);
        const Mask stays_on = hn::And(is_below_set_point_.at(lane) > zero(), wanted_kw > splat(negligible_kw));
        running = hn::Max(running, hn::IfThenElseZero(stays_on, hn::Min(state.running, splat(1))));
      }
      const Vec rated_kw = running * state.unit_kw;
      state.running = running;
      state.power_kw = clamp(wanted_kw, rated_kw * min_load, rated_kw);
      deficit_kw_.add(lane, hn::Neg(state.power_kw));
    });
  }

  /// At a negative price, the whole load is imported. The renewables then only charge the stores.
  HWY_INLINE void plan(const GridObservation& grid, Bus& bus, bool is_capped) {
    const bool is_paid = grid.import_price < 0;
    const Vec limit_kw = splat(grid.import_limit_kw);
    for_each_vector(width_, [&, is_paid, is_capped](std::size_t lane) HWY_ATTR {
      const Vec deficit_kw = deficit_kw_.at(lane);
      const Vec wanted_kw = is_paid ? hn::Max(deficit_kw, bus.load_kw.at(lane)) : deficit_kw;
      bus.import_kw.set(lane,
                        clamp(wanted_kw, zero(), is_capped ? hn::Min(limit_kw, import_cap_kw_.at(lane)) : limit_kw));
      deficit_kw_.set(lane, deficit_kw - bus.import_kw.at(lane));
    });
  }

  /// Puts the planned supplies on the load's bus. Where a generator's minimum load gives more than is wanted, the
  /// imports and the other generators first give less.
  HWY_INLINE void run_supplies(const GridObservation& grid, Bus& bus) {
    const bool backs_off = generators_have_minimum_ && (has_grid_ || generators_.size() > 1);
    const auto reduced = [&](Vec power_kw, Vec min_kw, std::size_t lane) HWY_ATTR {
      const Vec wanted_kw = power_kw + hn::Min(deficit_kw_.at(lane) + charging_kw_.at(lane), zero());
      const Vec kept_kw = hn::Max(wanted_kw, min_kw);
      deficit_kw_.add(lane, power_kw - kept_kw);
      return kept_kw;
    };
    const auto feed = [&](Vec power_kw, std::size_t lane) HWY_ATTR {
      (has_inverter_ ? bus.load_kw : bus.surplus_kw).add(lane, has_inverter_ ? hn::Neg(power_kw) : power_kw);
    };
    for (std::size_t lane = 0; has_grid_ && lane < width_; lane += lane_count) {
      if (backs_off && grid.import_price >= 0) bus.import_kw.set(lane, reduced(bus.import_kw.at(lane), zero(), lane));
      feed(bus.import_kw.at(lane), lane);
    }
    for (std::size_t i = generators_.size(); i-- > 0;) {
      const Vec min_load = splat(generators_[i]->spec().min_load);
      generators_[i]->for_each([&](GeneratorBlock::State& state, std::size_t lane) HWY_ATTR {
        state.run(state.running,
                  backs_off ? reduced(state.power_kw, state.running * state.unit_kw * min_load, lane) : state.power_kw);
        feed(state.power_kw, lane);
      });
    }
  }

  /// Passes as much of the remaining load to the DC bus as that can serve, or as much of a surplus as it can store.
  HWY_INLINE void run_inverter(Bus& bus) {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      min_dc_kw_.set(lane, bus.surplus_kw.at(lane));
      max_dc_kw_.set(lane, bus.surplus_kw.at(lane));
    });
    for (StoreBlock* store : stores_) {
      store->for_each([&](const auto& limits, StoreBlock::State& state, std::size_t lane) HWY_ATTR {
        min_dc_kw_.add(lane, hn::Neg(limits.charge_kw(state.level_kwh, state.size.usable_kwh)));
        max_dc_kw_.add(lane, limits.discharge_kw(state.level_kwh, zero()));
      });
    }
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec limit_kw = inverter_limit_kw_.at(lane);
      const Vec ac_kw = clamp(bus.load_kw.at(lane), clamp(to_ac_kw(min_dc_kw_.at(lane)), hn::Neg(limit_kw), zero()),
                              hn::Min(limit_kw, max_dc_kw_.at(lane) * splat(efficiency_)));
      bus.inverter_kw.set(lane, ac_kw);
      bus.load_kw.add(lane, hn::Neg(ac_kw));
      bus.surplus_kw.add(lane, hn::Neg(to_dc_kw(ac_kw)));
    });
  }

  /// The import beyond the load and the charging, as when a store with a minimum load has not started after all.
  [[nodiscard]] HWY_INLINE Vec unused_import_kw(const Bus& bus, std::size_t lane) const {
    Vec charge_kw = zero();
    for (const StoreBlock* store : stores_) charge_kw = charge_kw + hn::Max(store->state(lane).power_kw, zero());
    const Vec import_kw = bus.import_kw.at(lane);
    if (!has_inverter_) return hn::Max(import_kw - hn::Max(bus.load_kw.at(lane), zero()) - charge_kw, zero());
    const Vec dumped_on_dc_side_kw =
        hn::Max(hn::Neg(bus.inverter_kw.at(lane)) - charge_kw / splat(efficiency_), zero());
    return hn::Min(import_kw, hn::Max(hn::Neg(bus.load_kw.at(lane)), zero()) + dumped_on_dc_side_kw);
  }

  /// Uses what the stores have left to cut the imports, and exports the rest. At a negative import price, it does so
  /// only where the exports earn more than the imports would.
  HWY_INLINE void sell_surplus(const GridObservation& grid, Bus& bus) const {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec unused_kw = hn::Max(bus.surplus_kw.at(lane), zero());
      const Vec on_ac_side_kw = has_inverter_ ? hn::Max(hn::Neg(bus.load_kw.at(lane)), zero()) : unused_kw;
      Vec available_kw = on_ac_side_kw;
      if (has_inverter_) {
        const Vec now_kw = bus.inverter_kw.at(lane);
        const Vec most_kw = hn::Min(to_ac_kw(to_dc_kw(now_kw) + unused_kw), inverter_limit_kw_.at(lane));
        available_kw = available_kw + hn::Max(most_kw - now_kw, zero());
      }
      const Vec import_kw = bus.import_kw.at(lane);
      Vec used_kw = hn::Min(available_kw, import_kw + splat(grid.export_limit_kw));
      if (grid.import_price < 0) {
        const Vec export_income = hn::Max(used_kw - import_kw, zero()) * splat(grid.export_price);
        used_kw = hn::IfThenElse(export_income > import_kw * splat(-grid.import_price), used_kw,
                                 hn::Min(unused_import_kw(bus, lane), available_kw));
      }
      bus.import_kw.set(lane, hn::Max(import_kw - used_kw, zero()));
      bus.export_kw.set(lane, hn::Max(used_kw - import_kw, zero()));
      if (!has_inverter_) return bus.surplus_kw.add(lane, hn::Neg(used_kw));

      const Vec before_kw = bus.inverter_kw.at(lane);
      const Vec after_kw = before_kw + hn::Max(used_kw - on_ac_side_kw, zero());
      bus.inverter_kw.set(lane, after_kw);
      bus.load_kw.add(lane, hn::Min(used_kw, on_ac_side_kw));
      bus.surplus_kw.add(lane, to_dc_kw(before_kw) - to_dc_kw(after_kw));
    });
  }

  Lanes inverter_limit_kw_;
  Lanes generators_kw_;  ///< Their rating together.
  Lanes site_kw_;        ///< A power that is being shared out among the stores.
  Lanes wanted_kw_;
  Lanes export_kw_;
  Lanes import_cap_kw_;
  Lanes deficit_kw_;
  Lanes charging_kw_;  ///< It stays 0 without cycle charging.
  Lanes is_below_set_point_;
  Lanes min_dc_kw_;  ///< The least and the most that the DC bus could give to the inverter.
  Lanes max_dc_kw_;
  std::vector<StoreBlock*> stores_;  ///< The most efficient first.
  std::vector<StoreBlock*> contracted_stores_;
  std::vector<GeneratorBlock*> generators_;  ///< The cheapest first.
  std::size_t width_;
  double efficiency_;
  bool has_inverter_;
  bool has_grid_;
  bool charges_in_cycles_;
  bool has_targets_;  ///< Whether there is a reserve or a set point.
  bool stores_have_minimum_ = false;
  bool generators_have_minimum_ = false;
  bool compares_part_loads_ = false;  ///< Whether the cheapest supply depends on the size of the deficit.
  bool needs_plan_ = false;
  bool has_one_plain_store_ = false;
};

}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
