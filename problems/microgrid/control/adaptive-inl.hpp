// Runs the adaptive rule for a block of designs. It turns the forecasts into each design's net load, lets the planner
// choose target levels, and turns those into the powers that the controller aims at in the present step.
#if defined(GRIDFRONT_MICROGRID_ADAPTIVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_MICROGRID_ADAPTIVE_INL
#undef GRIDFRONT_MICROGRID_ADAPTIVE_INL
#else
#define GRIDFRONT_MICROGRID_ADAPTIVE_INL
#endif

#include <algorithm>
#include <span>
#include <vector>

#include "gridfront/problems/microgrid/control/controller-inl.hpp"
#include "gridfront/problems/microgrid/control/planner-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {

class AdaptiveRule {
 public:
  /// The components of a block, which must outlive the rule. `meter` is null on an island.
  struct Plant {
    std::span<const SourceBlock> sources;
    std::span<const StoreBlock> stores;
    std::span<const Lanes> appliances_kw;  ///< For each step of a day.
    const Meter* meter;
  };

  AdaptiveRule(const Site& site, const SiteScenario& scenario, Block block, const Plant& plant)
      : plant_(plant),
        look_ahead_(*scenario.look_ahead),
        grid_(scenario.grid ? &*scenario.grid : nullptr),
        width_(block.size()),
        hour_steps_(steps_in_hour(scenario.horizon)),
        efficiency_(static_cast<float>(site.inverter ? site.inverter->efficiency : 1)),
        has_inverter_(site.inverter.has_value()),
        has_generators_(!site.generators.empty()),
        sizes_(plant.sources.size()) {
    const auto any_store = [&](bool StoreSpec::*term) {
      return std::ranges::any_of(site.stores,
                                 [&](const StoreSpec& each) { return each.takes_generator_power && each.*term; });
    };
    terms_ = {.has_demand_charges = grid_ != nullptr && grid_->has_demand_charges(),
              .may_charge_from_grid = any_store(&StoreSpec::may_charge_from_grid),
              .may_export = any_store(&StoreSpec::may_export),
              .shaves_with_generators = site.control.adaptive.value().generator_shaving.has_value(),
              .charges_in_cycles = site.control.set_point.has_value(),
              .is_on_grid = grid_ != nullptr};
    sum_levels();
    for (std::size_t lane = 0; lane < width_; lane += float_lane_count) {
      planners_
          .emplace_back(site, terms_, block, lane,
                        terms_.has_demand_charges ? grid_->billing->demand_period_count() : 1)
          .set_first_level(narrow(levels_kwh_, lane));
    }
    for (std::size_t i = 0; i < sizes_.size(); ++i) {
      FloatLanes sizes;
      for (std::size_t lane = 0; lane < width_; lane += float_lane_count)
        sizes.set(lane, narrow(plant.sources[i].size, lane) * splat_float(efficiency_));
      sizes_[i].assign(plant.sources[i].output->panel ? forecast_hours : 1, sizes);
    }
  }

  /// Call it for each step in turn. `bus` has the step's load and output.
  HWY_INLINE const Aims& plan(std::size_t step, const Bus& bus) {
    look_ahead_.fill(step, grid_, window_);
    if (terms_.has_demand_charges) read_meter(step);
    learn_panels(step);
    sum_levels();
    aims_.exports = window_.prices.weighs_exports && !window_.is_islanded;
    NetLoad net;
    for (std::size_t lane = 0; lane < width_; lane += float_lane_count) {
      Planner& planner = planners_[lane / float_lane_count];
      forecast_net_load(planner, bus, lane, net);
      const FloatVec level_kwh = narrow(levels_kwh_, lane);
      write_aims(planner.fleet(), planner.plan(window_, net, level_kwh), level_kwh, lane);
    }
    return aims_;
  }

 private:
  HWY_INLINE void sum_levels() {
    bool is_first = true;
    for (const StoreBlock& store : plant_.stores) {
      if (!store.spec().takes_generator_power) continue;
      for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
        levels_kwh_.set(lane, store.state(lane).level_kwh + (is_first ? zero() : levels_kwh_.at(lane)));
      });
      is_first = false;
    }
  }

  HWY_INLINE void read_meter(std::size_t step) {
    const Billing& billing = *grid_->billing;
    const bool begins_month = next_month_ < billing.months().size() && step == billing.months()[next_month_].first_step;
    for (std::size_t lane = 0; lane < width_; lane += float_lane_count) {
      Planner& planner = planners_[lane / float_lane_count];
      if (begins_month) {
        planner.begin_month();
        planner.caps().begin_month(next_month_, look_ahead_.demand_rates(next_month_), billing, *plant_.meter, lane);
      } else {
        const std::size_t period = billing.demand_period(step - 1);
        planner.caps().observe_peak(period, narrow(plant_.meter->peak_kw(next_month_ - 1, period), lane));
      }
    }
    if (begins_month) ++next_month_;
  }

  /// The forecast of a panel with searched angles is for the best of those angles. Each design's size is therefore
  /// scaled by the share of that best which it last reached in the same hour of the day.
  HWY_INLINE void learn_panels(std::size_t step) {
    for (std::size_t i = 0; i < sizes_.size(); ++i) {
      const SourceBlock& source = plant_.sources[i];
      if (!source.output->panel || source.output->kw[step] == 0) continue;
      const FloatVec per_kw = splat_float(efficiency_ / static_cast<float>(source.output->kw[step]));
      for (std::size_t lane = 0; lane < width_; lane += float_lane_count)
        sizes_[i][step / hour_steps_ % forecast_hours].set(lane, narrow(source.output_kw, lane) * per_kw);
    }
  }

  HWY_INLINE void forecast_net_load(const Planner& planner, const Bus& bus, std::size_t lane, NetLoad& net) const {
    const FloatVec surplus_kw = narrow(bus.surplus_kw, lane);
    net.for_peaks_kw[0] = net.for_trades_kw[0] =
        has_inverter_ ? narrow(bus.load_kw, lane) - surplus_kw * splat_float(efficiency_) : hn::Neg(surplus_kw);
    const FloatVec peak_margin = planner.peak_margin();
    const FloatVec trade_margin = planner.trade_margin();
    const auto write = [&](const auto& add_parts) HWY_ATTR {
      for (std::size_t i = 1; i < window_.count; ++i) {
        FloatVec mean_kw = splat_float(window_.load_kw[i].mean);
        FloatVec error_kw = splat_float(window_.load_kw[i].error);
        add_parts(i, mean_kw, error_kw);
        net.for_peaks_kw[i] = mean_kw + peak_margin * error_kw;
        net.for_trades_kw[i] = mean_kw + trade_margin * error_kw;
      }
    };
    const auto add_source = [](FloatVec size, Estimate output, FloatVec& mean_kw, FloatVec& error_kw) HWY_ATTR {
      mean_kw -= size * splat_float(output.mean);
      error_kw += size * splat_float(output.error);
    };
    // The commonest site gets a loop without branches.
    if (sizes_.size() == 1 && sizes_[0].size() == 1 && plant_.appliances_kw.empty()) {
      const FloatVec size = sizes_[0][0].at(lane);
      const auto& output = window_.outputs_kw[0];
      return write([&](std::size_t i, FloatVec& mean_kw, FloatVec& error_kw)
                       HWY_ATTR { add_source(size, output[i], mean_kw, error_kw); });
    }
    write([&](std::size_t i, FloatVec& mean_kw, FloatVec& error_kw) HWY_ATTR {
      const std::size_t step = window_.first_steps[i];
      for (std::size_t source = 0; source < sizes_.size(); ++source) {
        const std::vector<FloatLanes>& sizes = sizes_[source];
        add_source(sizes[sizes.size() > 1 ? step / hour_steps_ % forecast_hours : 0].at(lane),
                   window_.outputs_kw[source][i], mean_kw, error_kw);
      }
      if (!plant_.appliances_kw.empty())
        mean_kw += narrow(plant_.appliances_kw[step % plant_.appliances_kw.size()], lane);
    });
  }

  HWY_INLINE void write_aims(const Fleet& fleet, const Targets& targets, FloatVec level_kwh, std::size_t lane) {
    // A level this near its target, as a share of the usable energy, has reached it as far as a float can tell.
    constexpr float level_tolerance = 1e-6F;
    const FloatVec tolerance_kwh = fleet.usable_kwh * splat_float(level_tolerance);
    const FloatVec charge_kw_per_kwh = splat_float(efficiency_ / window_.hours[0]) / fleet.gain;
    const FloatVec discharge_kw_per_kwh = splat_float(1 / (efficiency_ * window_.hours[0])) / fleet.drain;
    const auto power_to = [&](FloatVec target_kwh) HWY_ATTR {
      const FloatVec rise_kwh = target_kwh - level_kwh;
      return hn::IfThenElseZero(hn::Abs(rise_kwh) > tolerance_kwh,
                                hn::Max(rise_kwh * charge_kw_per_kwh, rise_kwh * discharge_kw_per_kwh));
    };
    const auto write = [&](FloatVec values, Lanes& lanes) HWY_ATTR {
      widen(values, lane, [&](std::size_t first, Vec doubles) HWY_ATTR { lanes.set(first, doubles); });
    };
    write(power_to(clamp_float(level_kwh, targets.buy_kwh, targets.keep_kwh)), aims_.trade_kw);
    write(hn::Min(power_to(targets.reserve_kwh), zero_float()), aims_.least_kw);
    write(targets.cap_kw, aims_.import_cap_kw);
    if (aims_.exports) {
      // A store that may fill up takes whatever it can, and leaves the rest to any hydrogen store.
      const FloatMask holds_back = hn::Or(targets.store_kwh < fleet.usable_kwh, targets.sell_kwh < level_kwh);
      write(hn::IfThenElse(holds_back, power_to(clamp_float(level_kwh, targets.store_kwh, targets.sell_kwh)),
                           splat_float(unlimited_kw)),
            aims_.most_kw);
    }
    if (!has_generators_) return;
    write(power_to(targets.needed_kwh), aims_.needed_kw);
    write(targets.generator_kw, aims_.generator_kw);
    write(targets.cycle_kwh / hn::Max(fleet.usable_kwh, splat_float(tiny)), aims_.set_point);
  }

  Aims aims_;
  Lanes levels_kwh_;
  Window window_;
  Plant plant_;
  const LookAhead& look_ahead_;
  const GridConnection* grid_;
  std::size_t width_;
  std::size_t hour_steps_;
  std::size_t next_month_ = 0;
  float efficiency_;  ///< Of the inverter.
  bool has_inverter_;
  bool has_generators_;
  PlannerTerms terms_;
  std::vector<Planner> planners_;
  /// For each source, its size in each design; for a panel with searched angles, by hour of the day.
  std::vector<std::vector<FloatLanes>> sizes_;
};

}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
