#include "gridfront/problems/microgrid/simulation.hpp"

#include <algorithm>
#include <functional>

#include "gridfront/problems/microgrid/kernel.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

/// A store that ends within this share of its usable energy below its first level has closed its cycle.
constexpr double cycle_tolerance = 1e-12;

/// Finds, for each design, a pass through the horizon in which every cyclic store closes its cycle.
///
/// Without generators or a grid, one store's last level is clamp(first level + drift, low, high), where `high` is its
/// last level after a start when full, and `low` after a start when empty. So the cycle closes from `high` if the drift
/// is not negative, and otherwise from `low`. Supplies can only raise the levels from there. They may then burn fuel to
/// end fuller, which a further pass from those last levels avoids, if it closes too. Where none of this closes the
/// cycles, as it may not with several stores, the cyclic stores start empty.
class CycleSolver {
 public:
  CycleSolver(const Site& site, const SiteScenario& scenario, std::span<const Sizing> sizings)
      : site_(site), scenario_(scenario), sizings_(sizings) {}

  std::vector<Pass> solve() {
    const bool has_supplies = !site_.generators.empty() || site_.has_grid();
    if (std::ranges::none_of(site_.stores, &StoreSpec::is_cyclic)) return from_soc(0, true);

    passes_ = from_soc(1, false);
    rerun(
        false, [](std::size_t) { return true; }, Origin::last_levels);
    const std::vector<std::size_t> draining = rerun(
        false, [&](std::size_t i) { return !closes(passes_[i], i); }, Origin::empty);
    if (has_supplies) {
      // Where the pass from `high` closed, it ended where it began. So the last levels are the start in both cases.
      rerun(
          true, [](std::size_t) { return true; }, Origin::last_levels);
    } else {
      rerun(
          true, [&](std::size_t i) { return std::ranges::binary_search(draining, i); }, Origin::last_levels);
    }
    rerun(
        true, [&](std::size_t i) { return !closes(passes_[i], i); }, Origin::empty);
    if (has_supplies)
      rerun(
          true, [&](std::size_t i) { return ends_fuller(passes_[i]); }, Origin::last_levels, true);
    return std::move(passes_);
  }

 private:
  enum class Origin { empty, last_levels };

  /// A start with the cyclic stores at that share of their usable energy, and the others at their soc_initial.
  [[nodiscard]] Start start_at(std::size_t design, double share) const {
    Start start{&sizings_[design], {}};
    for (const StoreSpec& store : site_.stores) {
      const Scaled level_kwh = store.is_cyclic ? store.usable_kwh().times(share)
                                               : store.capacity_kwh.times(store.soc_initial - store.soc.low);
      start.levels_kwh.push_back(level_kwh.in(sizings_[design]));
    }
    return start;
  }

  [[nodiscard]] std::vector<Pass> from_soc(double share, bool uses_supplies) const {
    std::vector<Start> starts;
    starts.reserve(sizings_.size());
    for (std::size_t i = 0; i < sizings_.size(); ++i) starts.push_back(start_at(i, share));
    return run_passes(site_, scenario_, starts, uses_supplies);
  }

  /// Replaces the passes of the chosen designs by new ones, and returns those designs.
  std::vector<std::size_t> rerun(bool uses_supplies, const std::function<bool(std::size_t)>& is_chosen, Origin origin,
                                 bool only_if_it_closes = false) {
    std::vector<std::size_t> designs;
    std::vector<Start> starts;
    for (std::size_t i = 0; i < passes_.size(); ++i) {
      if (!is_chosen(i)) continue;
      designs.push_back(i);
      Start& start = starts.emplace_back(start_at(i, 0));
      for (std::size_t store = 0; origin == Origin::last_levels && store < site_.stores.size(); ++store) {
        if (site_.stores[store].is_cyclic) start.levels_kwh[store] = passes_[i].last_levels_kwh[store];
      }
    }
    std::vector<Pass> passes = run_passes(site_, scenario_, starts, uses_supplies);
    for (std::size_t i = 0; i < designs.size(); ++i) {
      if (!only_if_it_closes || closes(passes[i], designs[i])) passes_[designs[i]] = std::move(passes[i]);
    }
    return designs;
  }

  [[nodiscard]] bool closes(const Pass& pass, std::size_t design) const {
    for (std::size_t i = 0; i < site_.stores.size(); ++i) {
      const double tolerance_kwh = cycle_tolerance * site_.stores[i].usable_kwh().in(sizings_[design]);
      if (site_.stores[i].is_cyclic && pass.last_levels_kwh[i] < pass.first_levels_kwh[i] - tolerance_kwh) return false;
    }
    return true;
  }

  [[nodiscard]] bool ends_fuller(const Pass& pass) const {
    for (std::size_t i = 0; i < site_.stores.size(); ++i) {
      if (site_.stores[i].is_cyclic && pass.last_levels_kwh[i] > pass.first_levels_kwh[i]) return true;
    }
    return false;
  }

  const Site& site_;
  const SiteScenario& scenario_;
  std::span<const Sizing> sizings_;
  std::vector<Pass> passes_;
};

}  // namespace

std::vector<Usage<double>> simulate_designs(const Site& site, const SiteScenario& scenario,
                                            std::span<const Sizing> sizings) {
  std::vector<Usage<double>> usages;
  usages.reserve(sizings.size());
  for (Pass& pass : CycleSolver(site, scenario, sizings).solve()) usages.push_back(std::move(pass.usage));
  return usages;
}

Operation record_operation(const Site& site, const SiteScenario& scenario, const Sizing& sizing) {
  const Pass pass = CycleSolver(site, scenario, {&sizing, 1}).solve().front();
  Operation operation{pass.usage};
  const Start start{&sizing, pass.first_levels_kwh};
  static_cast<void>(run_passes(site, scenario, {&start, 1}, true, &operation));
  return operation;
}

}  // namespace gridfront::detail::problems::microgrid
