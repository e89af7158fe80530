// The physics of a microgrid's sources, stores and generators, in SIMD lanes. Each class holds one component for a
// whole block of designs, with one design in each lane. It says what the component can do, and adds up its usage. It
// makes no choices: those are the controller's.
#if defined(GRIDFRONT_MICROGRID_COMPONENTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_MICROGRID_COMPONENTS_INL
#undef GRIDFRONT_MICROGRID_COMPONENTS_INL
#else
#define GRIDFRONT_MICROGRID_COMPONENTS_INL
#endif

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "gridfront/problems/components/rainflow.hpp"
#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/microgrid/usage.hpp"
#include "gridfront/problems/repair/sized-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

/// A smaller power is rounding error. It does not start a store that has a minimum load, nor show in a trace. It is a
/// constant, because a share of the year's peak load would be foresight.
inline constexpr double negligible_kw = 1e-8;

/// The designs of one block, at most Lanes::capacity of them.
using Block = std::span<const Sizing* const>;

/// Calls `work` with the first lane of each SIMD vector in a block of `width` designs.
template <class Work>
HWY_INLINE void for_each_vector(std::size_t width, const Work& work) {
#pragma GCC unroll 2
  for (std::size_t lane = 0; lane < width; lane += lane_count) work(lane);
}

/// A quantity in each design of the vector that starts at `lane`.
HWY_INLINE Vec lanes_of(const Scaled& quantity, Block block, std::size_t lane) {
  return gather(block.subspan(lane), [&](const Sizing* sizing) { return quantity.in(*sizing); });
}

HWY_INLINE Vec one_where(Mask mask) {
  return hn::IfThenElseZero(mask, splat(1));
}

struct SourceBlock {
  Lanes size;
  Lanes output_kw;  ///< In the present step, for panels whose angles are searched.
  const SourceOutput* output = nullptr;
  std::vector<PanelNormal> normals;  ///< For each design, for such panels.

  /// Sets and returns `output_kw`.
  const Lanes& panel_output_kw(std::size_t step) {
    for (std::size_t i = 0; i < normals.size(); ++i)
      output_kw.values[i] = size.values[i] * output->panel->per_kw(step, normals[i]);
    return output_kw;
  }
};

/// A curved store within the powers that the grid contract allows in the present step. Each of those is infinite, or a
/// power at which the store can run.
struct ContractedStore {
  CurvedSizedStore store;
  Vec allowed_charge_kw;
  Vec allowed_discharge_kw;

  [[nodiscard]] HWY_INLINE Vec charge_kw(Vec level, Vec up_to) const {
    return hn::Min(store.charge_kw(level, up_to), allowed_charge_kw);
  }
  [[nodiscard]] HWY_INLINE Vec discharge_kw(Vec level, Vec down_to) const {
    return hn::Min(store.discharge_kw(level, down_to), allowed_discharge_kw);
  }
  [[nodiscard]] HWY_INLINE Vec nearest_kw(Vec request_kw, Vec level) const {
    return clamp(store.nearest_kw(request_kw, level), hn::Neg(allowed_discharge_kw), allowed_charge_kw);
  }
  [[nodiscard]] HWY_INLINE Vec after(Vec level, Vec kw) const { return store.after(level, kw); }
};

class StoreBlock {
 public:
  /// One SIMD vector of designs. Levels count from the lowest allowed state of charge.
  struct alignas(64) State {
    SizedStore size;
    Vec level_kwh;
    Vec power_kw;  ///< What the controller has chosen for this step. Positive is charging.
    Vec throughput_kw;
    Vec reserve_kwh;  ///< The controller's two settings, as levels.
    Vec set_point_kwh;
    Vec last_power_kw;
    Vec charging_steps;
    Vec discharging_steps;
    Vec starts;
    /// For a curved store, what the grid contract allows in this step. A linear one has that in `size`, and its ratings
    /// here.
    Vec contract_charge_kw;
    Vec contract_discharge_kw;
  };

  StoreBlock(const StoreSpec& spec, const Control& control, double hours, Block block,
             std::span<const double> first_levels_kwh)
      : spec_(spec),
        block_(block),
        hours_(hours),
        retention_(spec.retention(hours)),
        is_linear_(spec.is_linear()),
        charge_(is_linear_ ? Mode() : Mode(spec.charge.level_by_kw.scaled(hours))),
        discharge_(is_linear_ ? Mode() : Mode(spec.discharge.level_by_kw.scaled(hours))),
        states_((block.size() + lane_count - 1) / lane_count) {
    constexpr double unlimited = std::numeric_limits<double>::infinity();
    for_each_vector(block.size(), [&](std::size_t lane) HWY_ATTR {
      const Vec usable_kwh = lanes_of(spec.usable_kwh(), block, lane);
      const Vec runs = control.runs_stores ? lanes_of(*control.runs_stores, block, lane) : splat(1);
      SizedStore size =
          SizedStore::of(runs * lanes_of(spec.charge_kw, block, lane), usable_kwh,
                         splat(hours * spec.charge_efficiency()), splat(hours * spec.discharge.level_by_kw.at(1)));
      size.discharge_rating_kw = runs * lanes_of(spec.discharge_kw, block, lane);
      const auto level_at = [&](const std::optional<Scaled>& share) HWY_ATTR {
        return share && spec.takes_generator_power ? usable_kwh * lanes_of(*share, block, lane) : zero();
      };
      const Vec reserve_kwh = level_at(control.reserve);
      states_[lane / lane_count] = {size,
                                    load(first_levels_kwh, lane),
                                    zero(),
                                    zero(),
                                    reserve_kwh,
                                    hn::Max(reserve_kwh, level_at(control.set_point)),
                                    zero(),
                                    zero(),
                                    zero(),
                                    zero(),
                                    is_linear_ ? size.power_kw : splat(unlimited),
                                    is_linear_ ? size.discharge_rating_kw : splat(unlimited)};
    });
    if (spec.damage_by_depth) start_rainflow(first_levels_kwh);
  }

  [[nodiscard]] const StoreSpec& spec() const { return spec_; }
  [[nodiscard]] const State& state(std::size_t lane) const { return states_[lane / lane_count]; }

  /// Calls `work(limits, state, lane)` for each vector. `limits` is the repair layer's model of the store, which says
  /// what powers are possible.
  template <class Work>
  HWY_INLINE void for_each(const Work& work) {
    if (is_linear_) return for_each_linear(work);
    State* state = states_.data();
    for_each_vector(block_.size(), [&](std::size_t lane) HWY_ATTR {
      work(ContractedStore{curved(*state), state->contract_charge_kw, state->contract_discharge_kw}, *state, lane);
      ++state;
    });
  }

  /// The same for a store that is known to be linear.
  template <class Work>
  HWY_INLINE void for_each_linear(const Work& work) {
    State* state = states_.data();
    for_each_vector(block_.size(), [&](std::size_t lane) HWY_ATTR {
      work(state->size, *state, lane);
      ++state;
    });
  }

  /// Applies self-discharge. Call it before the controller chooses.
  HWY_INLINE void begin_step() {
    if (retention_ == 1) return;
    for (State& state : states_) state.level_kwh = state.level_kwh * splat(retention_);
  }

  /// For a store under a contract term, after begin_step(). `site_kw` is the renewable output less the load, and this
  /// store's allowance is taken out of it, so that the next store gets only the rest.
  HWY_INLINE void apply_contract(Lanes& site_kw) {
    const bool limits_charge = !spec_.may_charge_from_grid;
    const bool limits_discharge = !spec_.may_export;
    State* state = states_.data();
    for_each_vector(block_.size(), [&](std::size_t lane) HWY_ATTR {
      const Vec offered_kw = clamp(site_kw.at(lane), limits_discharge ? site_kw.at(lane) : zero(),
                                   limits_charge ? hn::Max(site_kw.at(lane), zero()) : zero());
      Vec kw = zero();
      if (is_linear_) {
        SizedStore rated = state->size;
        rated.power_kw = state->contract_charge_kw;
        rated.discharge_rating_kw = state->contract_discharge_kw;
        kw = rated.nearest_kw(offered_kw, state->level_kwh);
      } else {
        // A minimum load may raise the discharge above what is allowed.
        kw = curved(*state).nearest_kw(offered_kw, state->level_kwh);
        kw = hn::IfThenZeroElse(kw < hn::Min(offered_kw, zero()), kw);
      }
      if (limits_charge) (is_linear_ ? state->size.power_kw : state->contract_charge_kw) = hn::Max(kw, zero());
      if (limits_discharge)
        (is_linear_ ? state->size.discharge_rating_kw : state->contract_discharge_kw) = hn::Max(hn::Neg(kw), zero());
      site_kw.add(lane, hn::Neg(kw));
      ++state;
    });
  }

  /// Undoes apply_contract() for a linear store.
  void lift_contract() {
    for (State& state : states_) {
      state.size.power_kw = state.contract_charge_kw;
      state.size.discharge_rating_kw = state.contract_discharge_kw;
    }
  }

  /// Runs one vector at the chosen power for one step.
  template <class Limits>
  HWY_INLINE static void run(const Limits& limits, State& state, Vec power_kw) {
    state.power_kw = power_kw;
    state.level_kwh = limits.after(state.level_kwh, power_kw);
    state.throughput_kw = state.throughput_kw + hn::Abs(power_kw);
  }

  /// Counts running hours, starts and cycles. Call it after run().
  HWY_INLINE void end_step() {
    if (!is_linear_) count_running();
    if (!counters_.empty()) count_cycles();
  }

  /// Ends the horizon, and writes each design's usage and final level.
  void finish(std::size_t index, std::span<Usage<double>> usages, std::span<double> levels_kwh) {
    for (std::size_t i = 0; i < block_.size(); ++i) {
      const State& own = state(i);
      const auto value = [&](Vec lanes) HWY_ATTR { return unpack(lanes)[i % lane_count]; };
      if (!counters_.empty()) counters_[i].finish();
      usages[i].stores[index] = {hours_ * value(own.throughput_kw),
                                 hours_ * value(own.charging_steps) * value(own.size.power_kw),
                                 hours_ * value(own.discharging_steps) * value(own.size.discharge_rating_kw),
                                 value(own.starts),
                                 counters_.empty() ? 0 : worn_kwh_[i],
                                 spec_.is_cyclic ? 0 : std::max(0.0, levels_kwh[i] - value(own.level_kwh))};
      levels_kwh[i] = value(own.level_kwh);
    }
  }

 private:
  [[nodiscard]] HWY_INLINE CurvedSizedStore curved(const State& state) const {
    return {state.size, charge_, discharge_, negligible_kw};
  }

  void start_rainflow(std::span<const double> first_levels_kwh) {
    worn_kwh_.resize(block_.size());
    for (std::size_t i = 0; i < block_.size(); ++i) {
      const double capacity_kwh = spec_.capacity_kwh.in(*block_[i]);
      counters_.emplace_back(first_levels_kwh[i], [&damage = *spec_.damage_by_depth, &worn_kwh = worn_kwh_[i],
                                                   capacity_kwh](double range_kwh, double count) {
        worn_kwh += count * capacity_kwh * damage.at(range_kwh / capacity_kwh);
      });
    }
  }

  void count_running() {
    for (State& state : states_) {
      const Mask charges = state.power_kw > zero();
      const Mask discharges = state.power_kw < zero();
      state.charging_steps = state.charging_steps + one_where(charges);
      state.discharging_steps = state.discharging_steps + one_where(discharges);
      state.starts = state.starts + one_where(hn::Or(hn::And(charges, state.last_power_kw <= zero()),
                                                     hn::And(discharges, state.last_power_kw >= zero())));
      state.last_power_kw = state.power_kw;
    }
  }

  /// Rainflow counting branches on each design's own history, so it runs one lane at a time.
  void count_cycles() {
    for (std::size_t i = 0; i < counters_.size(); ++i) counters_[i].add(unpack(state(i).level_kwh)[i % lane_count]);
  }

  const StoreSpec& spec_;
  Block block_;
  double hours_;
  double retention_;
  bool is_linear_;
  Mode charge_;  ///< The two curves for one time step. A linear store does not use them.
  Mode discharge_;
  std::vector<State> states_;
  std::vector<RainflowCounter> counters_;
  std::vector<double> worn_kwh_;
};

class GeneratorBlock {
 public:
  /// A demand below this share of a unit is rounding error, and starts no further unit.
  static constexpr double count_tolerance = 1e-12;

  /// One SIMD vector of designs.
  struct alignas(64) State {
    Vec unit_kw;
    Vec units_per_kw;  ///< The inverse of unit_kw, or 0 for a generator of size 0.
    Vec units;
    Vec running;  ///< The number of units that run in this step, and their output together.
    Vec power_kw;
    Vec output_sum_kw;
    Vec running_sum;
    Vec last_running;
    Vec starts;

    /// The fewest units that can give `demand_kw`, or all of them.
    [[nodiscard]] HWY_INLINE Vec units_for(Vec demand_kw) const {
      return clamp(hn::Ceil(demand_kw * units_per_kw - splat(count_tolerance)), zero(), units);
    }

    /// Adds this step's running units and output to the totals.
    HWY_INLINE void run(Vec running_units, Vec output_kw) {
      running = running_units;
      power_kw = output_kw;
      running_sum = running_sum + running_units;
      output_sum_kw = output_sum_kw + output_kw;
    }
  };

  GeneratorBlock(const GeneratorSpec& spec, Block block)
      : spec_(spec), width_(block.size()), states_((block.size() + lane_count - 1) / lane_count) {
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
      const Vec unit_kw = lanes_of(spec.unit_kw, block, lane);
      const Mask exists = unit_kw > zero();
      states_[lane / lane_count] = {unit_kw,
                                    hn::IfThenElseZero(exists, splat(1) / unit_kw),
                                    hn::IfThenElseZero(exists, lanes_of(spec.units, block, lane)),
                                    zero(),
                                    zero(),
                                    zero(),
                                    zero(),
                                    zero(),
                                    zero()};
    });
  }

  [[nodiscard]] const GeneratorSpec& spec() const { return spec_; }
  [[nodiscard]] const State& state(std::size_t lane) const { return states_[lane / lane_count]; }

  /// The running cost for each kWh that it gives towards `demand_kw`, which is above 0. Idle fuel and a minimum load
  /// make that higher at part load. It is NaN for a generator of size 0.
  [[nodiscard]] HWY_INLINE Vec cost_per_kwh(Vec demand_kw, std::size_t lane) const {
    const Vec rated_kw = state(lane).units_for(demand_kw) * state(lane).unit_kw;
    const Vec output_kw = clamp(demand_kw, rated_kw * splat(spec_.min_load), rated_kw);
    const FuelCurve& fuel = spec_.fuel;
    return (output_kw * splat(fuel.fuel_price * fuel.litres_per_kwh) +
            rated_kw * splat(spec_.cost_per_running_kw_hour())) /
           hn::Min(demand_kw, rated_kw);
  }

  /// Calls `work(state, lane)` for each vector.
  template <class Work>
  HWY_INLINE void for_each(const Work& work) {
    State* state = states_.data();
    for_each_vector(width_, [&](std::size_t lane) HWY_ATTR { work(*state++, lane); });
  }

  /// Counts the starts. Call it after State::run().
  HWY_INLINE void end_step() {
    if (spec_.startup_cost == 0) return;
    for (State& state : states_) {
      state.starts = state.starts + hn::Max(state.running - state.last_running, zero());
      state.last_running = state.running;
    }
  }

  void finish(std::size_t index, double hours, std::span<Usage<double>> usages) const {
    for (std::size_t i = 0; i < width_; ++i) {
      const State& own = state(i);
      const auto value = [&](Vec lanes) HWY_ATTR { return unpack(lanes)[i % lane_count]; };
      usages[i].generators[index] = {hours * value(own.output_sum_kw),
                                     hours * value(own.running_sum) * value(own.unit_kw), value(own.starts)};
    }
  }

 private:
  const GeneratorSpec& spec_;
  std::size_t width_;
  std::vector<State> states_;
};

}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
