#include "gridfront/problems/microgrid/kernel.hpp"

#include <algorithm>
#include <optional>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/problems/microgrid/kernel.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/problems/microgrid/control/adaptive-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE {
namespace {

/// Unserved energy below this share of the peak load in every step is rounding error.
constexpr double negligible_share = 1e-12;

/// A factor times a value for each design.
struct SurplusTerm {
  const Lanes* lanes = nullptr;
  double factor = 0;
};

/// Simulates one block of designs. Each step is a few short loops over the block, one for each component. Their
/// iterations are independent, which keeps the processor busy, and a component that the site lacks has no loop.
class BlockSimulation {
 public:
  BlockSimulation(const Site& site, const SiteScenario& scenario, std::span<const Start> starts, bool uses_supplies)
      : site_(site),
        scenario_(scenario),
        width_(starts.size()),
        uses_grid_(uses_supplies && scenario.grid),
        uses_supplies_(uses_supplies),
        sources_(site.sources.size()),
        appliances_kw_(site.appliances.empty() ? 0 : site.day_steps()),
        levels_kwh_(site.stores.size()) {
    for (const Start& start : starts) add_design(start);
    stores_.reserve(site.stores.size());
    for (std::size_t i = 0; i < site.stores.size(); ++i)
      stores_.emplace_back(site.stores[i], site.control, scenario.horizon.step_hours(), block_, levels_kwh_[i]);
    for (const GeneratorSpec& generator : site.generators) generators_.emplace_back(generator, block_);
    if (uses_grid_) meter_.emplace(*scenario.grid, scenario.horizon.step_hours(), width_);
  }

  void run(Operation* operation) {
    Controller controller(site_, block_, stores_, generators_, uses_supplies_);
    std::optional<AdaptiveRule> rule;
    if (uses_supplies_ && site_.control.adaptive)
      rule.emplace(site_, scenario_, block_,
                   AdaptiveRule::Plant{sources_, stores_, appliances_kw_, meter_ ? &*meter_ : nullptr});
    for (std::size_t step = 0; step < scenario_.horizon.steps; ++step) {
      observe_load_and_output(step);
      const GridObservation grid = observe_grid(step);
      for (StoreBlock& store : stores_) store.begin_step();
      if (rule) {
        controller.dispatch(grid, rule->aims_in(step, bus_), bus_);
      } else {
        controller.dispatch(grid, bus_);
      }
      for (StoreBlock& store : stores_) store.end_step();
      for (GeneratorBlock& generator : generators_) generator.end_step();
      add_up(step);
      if (operation != nullptr) record(*operation);
    }
  }

  void finish(std::span<const Start> starts, std::vector<Pass>& passes) {
    const double hours = scenario_.horizon.step_hours();
    const double negligible_kwh =
        negligible_share * scenario_.peak_load_kw * hours * static_cast<double>(scenario_.horizon.steps);
    std::vector<Usage<double>> usages(width_, {stores_.size(), generators_.size()});
    for (std::size_t i = 0; i < stores_.size(); ++i) stores_[i].finish(i, usages, levels_kwh_[i]);
    for (std::size_t i = 0; i < generators_.size(); ++i) generators_[i].finish(i, hours, usages);
    if (meter_) meter_->finish(usages);
    for (std::size_t i = 0; i < width_; ++i) {
      Pass& pass = passes.emplace_back(Pass{std::move(usages[i]), starts[i].levels_kwh, {}});
      for (const std::vector<double>& levels : levels_kwh_) pass.last_levels_kwh.push_back(levels[i]);
      const double unserved_kwh = hours * unserved_kw_.values[i];
      pass.usage.unserved_kwh = unserved_kwh > negligible_kwh ? unserved_kwh : 0;
    }
  }

 private:
  void add_design(const Start& start) {
    const Sizing& sizing = *start.sizing;
    const std::size_t lane = block_.size();
    block_.push_back(&sizing);
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const Source& source = site_.sources[i];
      sources_[i].output = &scenario_.outputs[i];
      sources_[i].size.values[lane] = source.size.in(sizing);
      if (scenario_.outputs[i].panel)
        sources_[i].normals.push_back(PanelNormal::of(source.tilt_deg.in(sizing), source.azimuth_deg.in(sizing)));
    }
    for (std::size_t i = 0; i < levels_kwh_.size(); ++i) levels_kwh_[i].push_back(start.levels_kwh[i]);
    if (appliances_kw_.empty()) return;
    const std::vector<double> day_kw = site_.appliance_day_kw(sizing);
    for (std::size_t step = 0; step < day_kw.size(); ++step) appliances_kw_[step].values[lane] = day_kw[step];
  }

  HWY_INLINE void observe_load_and_output(std::size_t step) {
    const double fixed_kw = scenario_.load_kw[step];
    const Lanes* appliances_kw = appliances_kw_.empty() ? nullptr : &appliances_kw_[step % appliances_kw_.size()];
    if (site_.inverter || (uses_grid_ && scenario_.grid->merit_price(step) < 0)) {
      for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
        bus_.load_kw.set(lane, splat(fixed_kw) + (appliances_kw != nullptr ? appliances_kw->at(lane) : zero()));
      });
    }
    // The surplus is a sum of terms. Adding two in each loop halves the loads and stores of that sum.
    terms_.clear();
    for (SourceBlock& source : sources_) {
      if (const double per_size_kw = source.output->kw[step]; per_size_kw != 0)
        terms_.push_back(source.output->panel ? SurplusTerm{&source.panel_output_kw(step), 1}
                                              : SurplusTerm{&source.size, per_size_kw});
    }
    if (appliances_kw != nullptr && !site_.inverter) terms_.push_back({appliances_kw, -1});
    const Vec first_kw = splat(site_.inverter ? 0 : -fixed_kw);
    add_terms(0, [&](std::size_t /*lane*/) HWY_ATTR { return first_kw; });
    for (std::size_t first = 2; first < terms_.size(); first += 2)
      add_terms(first, [&](std::size_t lane) HWY_ATTR { return bus_.surplus_kw.at(lane); });
  }

  /// Sets the surplus to `sum_so_far` plus up to two terms, from `first` on.
  template <class Sum>
  HWY_INLINE void add_terms(std::size_t first, const Sum& sum_so_far) {
    const auto write = [&](const auto... terms) HWY_ATTR {
      for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
        bus_.surplus_kw.set(lane, (sum_so_far(lane) + ... + (terms.lanes->at(lane) * splat(terms.factor))));
      });
    };
    if (first + 1 < terms_.size()) return write(terms_[first], terms_[first + 1]);
    if (first < terms_.size()) return write(terms_[first]);
    write();
  }

  [[nodiscard]] HWY_INLINE GridObservation observe_grid(std::size_t step) const {
    if (!uses_grid_) return {};
    const GridConnection& grid = *scenario_.grid;
    return {grid.merit_price(step), grid.export_price[step], grid.import_room_kw(step), grid.export_room_kw(step)};
  }

  HWY_INLINE void add_up(std::size_t step) {
    if (site_.inverter) {
      for_each_vector(
          width_, [&](std::size_t lane) HWY_ATTR { unserved_kw_.add(lane, hn::Max(bus_.load_kw.at(lane), zero())); });
    } else {
      for_each_vector(width_, [&](std::size_t lane) HWY_ATTR {
        unserved_kw_.set(lane, unserved_kw_.at(lane) - hn::Min(bus_.surplus_kw.at(lane), zero()));
      });
    }
    if (meter_) meter_->add(step, bus_.import_kw, bus_.export_kw);
  }

  void record(Operation& operation) const {
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      append_first_lane(operation.stores[i].power_kw, stores_[i].state(0).power_kw);
      append_first_lane(operation.stores[i].level_kwh, stores_[i].state(0).level_kwh);
    }
    for (std::size_t i = 0; i < generators_.size(); ++i) {
      append_first_lane(operation.generators[i].power_kw, generators_[i].state(0).power_kw);
      append_first_lane(operation.generators[i].running, generators_[i].state(0).running);
    }
    append_first_lane(operation.inverter_kw, bus_.inverter_kw.at(0));
    append_first_lane(operation.import_kw, bus_.import_kw.at(0));
    append_first_lane(operation.export_kw, bus_.export_kw.at(0));
    const auto beyond_rounding = [](double kw) { return kw > negligible_kw ? kw : 0; };
    const double surplus_kw = bus_.surplus_kw.values[0];
    const double unmet_kw = site_.inverter ? bus_.load_kw.values[0] : -surplus_kw;
    operation.curtailed_kw.push_back(beyond_rounding(-unmet_kw) + (site_.inverter ? beyond_rounding(surplus_kw) : 0));
    operation.unserved_kw.push_back(beyond_rounding(unmet_kw));
  }

  Bus bus_;
  Lanes unserved_kw_;  ///< The sum over the steps so far.
  std::optional<Meter> meter_;
  const Site& site_;
  const SiteScenario& scenario_;
  std::size_t width_;
  bool uses_grid_;
  bool uses_supplies_;
  std::vector<const Sizing*> block_;
  std::vector<SourceBlock> sources_;
  std::vector<SurplusTerm> terms_;
  std::vector<Lanes> appliances_kw_;             ///< For each step of a day.
  std::vector<std::vector<double>> levels_kwh_;  ///< By store and design: at the start, and after finish() at the end.
  std::vector<StoreBlock> stores_;
  std::vector<GeneratorBlock> generators_;
};

void run_blocks(const Site& site, const SiteScenario& scenario, std::span<const Start> starts, bool uses_supplies,
                Operation* operation, std::vector<Pass>& passes) {
  for (std::size_t first = 0; first < starts.size(); first += Lanes::capacity) {
    const std::span<const Start> block = starts.subspan(first, std::min(Lanes::capacity, starts.size() - first));
    BlockSimulation simulation(site, scenario, block, uses_supplies);
    simulation.run(first == 0 ? operation : nullptr);
    simulation.finish(block, passes);
  }
}

}  // namespace
}  // namespace gridfront::detail::problems::microgrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::problems::microgrid {

HWY_EXPORT(run_blocks);

std::vector<Pass> run_passes(const Site& site, const SiteScenario& scenario, std::span<const Start> starts,
                             bool uses_supplies, Operation* operation) {
  if (operation != nullptr) {
    for (const double level_kwh : starts.front().levels_kwh) operation->stores.push_back({level_kwh});
    operation->generators.resize(site.generators.size());
  }
  std::vector<Pass> passes;
  passes.reserve(starts.size());
  HWY_DYNAMIC_DISPATCH(run_blocks)(site, scenario, starts, uses_supplies, operation, passes);
  return passes;
}

}  // namespace gridfront::detail::problems::microgrid
#endif
