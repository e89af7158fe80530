#include "gridfront/problems/dispatch/one_pass.hpp"

#include <algorithm>

#include "gridfront/problems/components/slope_merge.hpp"
#include "gridfront/problems/dispatch/exact_model.hpp"
#include "gridfront/problems/dispatch/tally.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

/// One scenario. Its variables are the store's level in each step, and then the sums of a Tally.
class LoneStore {
 public:
  LoneStore(const Kernel& kernel, LinearModel& model, StoreEquations& equations)
      : plant_(&kernel.plant()), fleet_(&kernel.fleet()), first_level_(model.variables().size()) {
    const std::vector<double> bends_kw = store().bends_kw();
    std::array<Interval, Tally::sum_count> ranges{};
    for (std::size_t step = 0; step < plant_->horizon.steps; ++step) {
      const Range window_kw = fleet_->window_kw(step, store());
      model.begin_stage();
      equations.add_level(model, {window_kw, fleet_->bus[step].closes_cycle});
      add_settings(step, window_kw, bends_kw);
      widen(ranges, step);
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] = model.variable("sum", ranges[i].lower, ranges[i].upper);
  }

  [[nodiscard]] Formula formula(Goal goal) const {
    Expression burden = sums_[is_share(goal) ? Tally::outside_kwh : goal == Goal::co2 ? Tally::co2_kg : Tally::cost];
    if (goal == Goal::profit) burden += sums_[Tally::lost_sales];
    return goal_formula(*plant_, goal, burden, sums_[Tally::charged_kwh]);
  }

  /// Writes the values of its own variables. Only the sums have a cost.
  void minimise(std::span<const double> costs, std::span<double> values) const {
    Tally prices;
    for (std::size_t i = 0; i < sums_.size(); ++i) prices.sums[i] = costs[sums_[i].index];
    const std::size_t steps = plant_->horizon.steps;
    std::vector<char> is_corner(settings_.size());
    std::vector<Curve::Point> hull;
    SlopeMerge merge(store().initial, store().retention);
    for (std::size_t step = 0; step < steps; ++step) {
      find_hull(step, prices, hull, is_corner);
      merge.add_step(hull, store().levels_after(fleet_->bus[step].closes_cycle));
    }

    const std::vector<double> changes = std::move(merge).finish();
    Tally total;
    double level = store().initial;
    for (std::size_t step = 0; step < steps; ++step) {
      values[first_level_ + step] = level = store().retention * level + changes[step];
      add_mix(step, changes[step], is_corner, total);
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) values[sums_[i].index] = total.sums[i];
  }

 private:
  /// A power at which the step's tally or its change of level bends.
  struct Setting {
    double kw = 0;
    double change = 0;
  };

  [[nodiscard]] const Store& store() const { return fleet_->stores.front(); }
  [[nodiscard]] Tally tally(std::size_t step, std::size_t setting) const {
    return tally_step(*plant_, step, plant_->net_load_kw(step), settings_[setting].kw);
  }

  void add_settings(std::size_t step, Range window_kw, std::vector<double> powers_kw) {
    std::ranges::copy(grid_bends_kw(*plant_, step, plant_->net_load_kw(step)), std::back_inserter(powers_kw));
    for (double& kw : powers_kw) kw = std::clamp(kw, window_kw.low, window_kw.high);
    std::ranges::sort(powers_kw);
    for (const double kw : powers_kw) {
      const double change = store().level_change(kw);
      if (store().runs_at(kw) && (settings_.size() == firsts_.back() || change > settings_.back().change))
        settings_.push_back({kw, change});
    }
    firsts_.push_back(settings_.size());
  }

  void widen(std::array<Interval, Tally::sum_count>& ranges, std::size_t step) const {
    Tally least = tally(step, firsts_[step]);
    Tally most = least;
    for (std::size_t setting = firsts_[step] + 1; setting < firsts_[step + 1]; ++setting) {
      const Tally each = tally(step, setting);
      for (std::size_t i = 0; i < ranges.size(); ++i) {
        least.sums[i] = std::min(least.sums[i], each.sums[i]);
        most.sums[i] = std::max(most.sums[i], each.sums[i]);
      }
    }
    for (std::size_t i = 0; i < ranges.size(); ++i)
      ranges[i] = {ranges[i].lower + least.sums[i], ranges[i].upper + most.sums[i]};
  }

  /// The lower convex hull of the step's cost by its change of level.
  void find_hull(std::size_t step, const Tally& prices, std::vector<Curve::Point>& hull,
                 std::vector<char>& is_corner) const {
    hull.clear();
    for (std::size_t setting = firsts_[step]; setting < firsts_[step + 1]; ++setting) {
      const Curve::Point next{settings_[setting].change, tally(step, setting).priced_at(prices)};
      for (std::size_t last = setting; hull.size() >= 2; hull.pop_back()) {
        const Curve::Point before = hull[hull.size() - 2];
        const Curve::Point middle = hull.back();
        if ((middle.y - before.y) * (next.x - middle.x) < (next.y - middle.y) * (middle.x - before.x)) break;
        while (is_corner[last] == 0) --last;
        is_corner[last] = 0;
      }
      hull.push_back(next);
      is_corner[setting] = 1;
    }
  }

  /// Adds the mix of two neighbouring corners that gives this change.
  void add_mix(std::size_t step, double change, const std::vector<char>& is_corner, Tally& total) const {
    std::size_t below = firsts_[step];
    for (std::size_t above = below + 1; above < firsts_[step + 1] && settings_[below].change < change; ++above) {
      if (is_corner[above] == 0) continue;
      if (settings_[above].change > change) {
        const double share = (change - settings_[below].change) / (settings_[above].change - settings_[below].change);
        total.add(1 - share, tally(step, below)).add(share, tally(step, above));
        return;
      }
      below = above;
    }
    total.add(1, tally(step, below));
  }

  const Plant* plant_;
  const Fleet* fleet_;
  std::size_t first_level_;
  std::array<Var, Tally::sum_count> sums_;
  std::vector<Setting> settings_;
  std::vector<std::size_t> firsts_ = {0};  ///< Where each step's settings begin, and where the last one's end.
};

}  // namespace

ExactModel dispatch_in_one_pass(const Ensemble& ensemble, const std::vector<Goal>& goals) {
  ExactModel model;
  std::vector<LoneStore> scenarios;
  std::vector<MemberEquations> members;
  for (const Ensemble::Member& member : ensemble.members) {
    MemberEquations& equations = members.emplace_back();
    scenarios.emplace_back(*member.kernel, model.equations,
                           equations.stores.emplace_back(member.kernel->fleet().stores.front()));
    for (const Goal goal : goals) equations.formulas.push_back(scenarios.back().formula(goal));
  }
  join_members(model, ensemble, goals, std::move(members));
  model.minimise = [scenarios = std::move(scenarios)](std::span<const double> costs) {
    std::vector<double> values(costs.size());
    for (const LoneStore& scenario : scenarios) scenario.minimise(costs, values);
    return values;
  };
  return model;
}

}  // namespace gridfront::detail::problems::dispatch
