#include "gridfront/experiments/speed/scalar_year.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace gridfront::detail::experiments::speed {
namespace {

// With -ffinite-math-only, which this file alone has, each of these is one instruction and no branch.
double fast_min(double a, double b) {
  return std::min(a, b);
}

double fast_max(double a, double b) {
  return std::max(a, b);
}

}  // namespace

ScalarYear::ScalarYear(const Dispatch& dispatch, Encoding encoding)
    : policy_(&dispatch.kernel().policy()), store_(dispatch.kernel().fleet().stores.data()), encoding_(encoding) {
  const Plant& plant = dispatch.kernel().plant();
  const Grid& grid = plant.grid;
  const bool is_plain = plant.storage.size() == 1 && store_->is_linear() && store_->retention == 1 &&
                        store_->startup_cost == 0 && store_->round_trip_efficiency() <= 1 &&
                        !dispatch.kernels().has_scenarios() && !policy_->follows_carbon();
  // A grid without a limit has an infinite one, but -ffinite-math-only rules out a comparison with infinity.
  constexpr double min_unlimited_kw = 1e300;
  if (!is_plain || std::min(grid.import_limit_kw, grid.export_limit_kw) < min_unlimited_kw ||
      std::ranges::min(grid.export_price) < 0 || dispatch.objectives().size() != 2 ||
      dispatch.objectives()[0].name != "profit" || dispatch.objectives()[1].name != "self_sufficiency") {
    throw std::invalid_argument(
        "the peers' simulation knows only profit against self_sufficiency, for one battery without self-discharge, "
        "scenarios, varying emissions, grid limits or negative prices");
  }
  const RepairPlan plan = plan_repair(dispatch.kernel().fleet()).lenient;
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    steps_.push_back({plant.net_load_kw(step), grid.import_price[step], grid.export_price[step], plant.upkeep(step),
                      plan.envelope(plan.at(step, 0)).front(), policy_->inputs_at(step)});
    fixed_profit_ -= store_->step_hours * plant.upkeep(step) * plant.renewable_kw[step];
  }
  fixed_profit_ += plant.sales();
  load_kwh_ = plant.energy_kwh(plant.load_kw);
}

template <class Request>
std::array<double, 2> ScalarYear::simulate(const Request& request_kw) const {
  const Range power_kw = store_->power_kw();
  const double gain = store_->charge.level_by_kw.pieces().front().slope;
  const double drain = store_->discharge.level_by_kw.pieces().front().slope;
  const double per_gain = 1 / gain;
  const double per_drain = 1 / drain;
  double level = store_->initial;
  double cost = 0;
  double imports_kw = 0;
  for (const Step& step : steps_) {
    const double wanted_kw = fast_min(fast_max(request_kw(step, level), power_kw.low), power_kw.high);
    const double reached = level + fast_min(wanted_kw * gain, wanted_kw * drain);
    const double next = fast_min(fast_max(reached, step.levels.low), step.levels.high);
    const double kw = fast_max((next - level) * per_gain, (next - level) * per_drain);
    const double net_kw = step.net_load_kw + kw;
    const double import_kw = fast_max(net_kw, 0);
    cost += step.import_price * import_kw - step.export_price * (import_kw - net_kw) - step.upkeep * fast_min(kw, 0);
    imports_kw += import_kw;
    level = next;
  }
  return {store_->step_hours * cost - fixed_profit_, store_->step_hours * imports_kw / load_kwh_ - 1};
}

std::array<double, 2> ScalarYear::costs(std::span<const double> genes) const {
  if (encoding_ == Encoding::hourly)
    return simulate([&](const Step& step, double /*level*/) { return genes[&step - steps_.data()]; });

  const auto rule = policy_->decode(genes, 0).terms;
  const double span = store_->levels.high - store_->levels.low;
  const double floor = store_->levels.low;
  const double charge_kw = store_->charge.kw_by_level.pieces().front().slope;
  const double discharge_kw = store_->discharge.kw_by_level.pieces().front().slope;
  const auto losses = static_cast<float>(1 / store_->round_trip_efficiency());
  return simulate([=](const Step& step, double level) {
    const PolicyInputs& now = step.inputs;
    const float value = now.mean_price + rule[Rule::value_offset] + rule[Rule::value_by_spread] * now.price_spread +
                        (rule[Rule::value_by_near_price] * now.near_price_excess +
                         rule[Rule::value_by_far_price] * now.far_price_excess);
    const float pivot =
        rule[Rule::level] + rule[Rule::level_by_reserve] * now.reserve +
        rule[Rule::level_by_price_rank] * now.price_rank +
        (rule[Rule::level_by_near_net_load] * now.near_net_load + rule[Rule::level_by_far_net_load] * now.far_net_load);
    const float level_per_price = 1 / (rule[Rule::slope] + rule[Rule::slope_by_spread] * now.price_spread);
    const float import_cost = now.import_price + rule[Rule::premium];
    const float bid = value - rule[Rule::margin];
    const float ask = value + rule[Rule::margin] + now.upkeep;
    const auto to_target = [&](float advantage) {
      return floor + span * (pivot + level_per_price * advantage) - level;
    };

    double up_kw = fast_max(to_target(bid - import_cost * losses) * charge_kw, 0);
    double down_kw = fast_min(to_target(ask - now.export_price) * discharge_kw, 0);
    if (step.net_load_kw < 0) {
      up_kw = fast_max(up_kw, fast_min(to_target(bid - now.export_price * losses) * charge_kw, -step.net_load_kw));
    } else {
      down_kw = fast_min(down_kw, fast_max(to_target(ask - import_cost) * discharge_kw, -step.net_load_kw));
    }
    return up_kw + down_kw;
  });
}

}  // namespace gridfront::detail::experiments::speed
