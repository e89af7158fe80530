#include "gridfront/problems/expansion/equations.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/problems/expansion/rounding.hpp"

namespace gridfront::detail::problems::expansion {
namespace {

/// One generator over one course.
class GeneratorEquations {
 public:
  explicit GeneratorEquations(const Generator& generator) : generator_(&generator) {}

  Var add_step(LinearModel& model) {
    const Generator& unit = *generator_;
    const Var output_kw = model.variable(unit.name + "_generated_kw", 0, unit.max_kw);
    Expression runs = 1;
    if (unit.commits()) {
      runs = model.integer(unit.name + "_runs", 0, 1);
      model.require(unit.name + "_least", output_kw >= unit.min_kw * runs);
      model.require(unit.name + "_most", output_kw <= unit.max_kw * runs);
      hold_state(model, runs);
    }
    if (!runs_.empty() && unit.is_slow()) {
      const double leap_kw = unit.start_kw() - unit.ramp_kw;
      model.require(unit.name + "_ramp_up", output_kw - last_kw_ <= unit.ramp_kw + leap_kw * (1 - runs_.back()));
      model.require(unit.name + "_ramp_down", last_kw_ - output_kw <= unit.ramp_kw + leap_kw * (1 - runs));
    }
    runs_.push_back(runs);
    return last_kw_ = output_kw;
  }

 private:
  void hold_state(LinearModel& model, const Expression& runs) const {
    for (std::size_t ago = 1;
         ago < runs_.size() && ago < std::max(generator_->min_up_hours, generator_->min_down_hours); ++ago) {
      const Expression started = runs_[runs_.size() - ago] - runs_[runs_.size() - ago - 1];
      if (ago < generator_->min_up_hours)
        model.require(fmt::format("{}_up_{}", generator_->name, ago), runs >= started);
      if (ago < generator_->min_down_hours)
        model.require(fmt::format("{}_down_{}", generator_->name, ago), runs - 1 <= started);
    }
  }

  const Generator* generator_;
  std::vector<Expression> runs_;
  Var last_kw_;
};

class NetworkEquations {
 public:
  NetworkEquations(const Microgrid& microgrid, LinearModel& model)
      : outputs_kw(microgrid.generators.size()), microgrid_(microgrid), model_(model) {
    Expression capital;
    for (const Microgrid::BatterySite& place : microgrid.places()) {
      const BatteryEquations& battery = batteries.emplace_back(microgrid, place, model);
      cost += battery.yearly_cost(microgrid.finance.annuity_factor());
      capital += battery.capital();
    }
    if (model.range_of(capital).upper > microgrid.budget) model.require("budget", capital / microgrid.budget <= 1);
  }

  /// `bare` is the course without batteries.
  void add_course(const GridCourse& course, const GridOperation& bare) {
    std::vector<GeneratorEquations> generators(microgrid_.generators.begin(), microgrid_.generators.end());
    const bool have_ramps = std::ranges::any_of(microgrid_.generators, &Generator::is_slow);
    for (BatteryEquations& battery : batteries) battery.begin_course(model_);
    for (std::size_t step = 0; step < course.horizon.steps; ++step) {
      model_.begin_stage();
      // An outage that sheds nothing without batteries, however the generators run, needs no equations.
      add_step(course, step, generators, microgrid_.outage_chance > 0 && (have_ramps || bare.outage_shed_kw[step] > 0));
    }
    for (BatteryEquations& battery : batteries)
      battery.end_course(model_, course, &course == &microgrid_.courses.back());
  }

  std::vector<BatteryEquations> batteries;
  std::vector<std::vector<Var>> outputs_kw;  ///< Of each generator.
  Expression cost;                           ///< Without lost load.
  Expression not_served_kwh;

 private:
  using Buses = std::vector<Expression>;

  void add_step(const GridCourse& course, std::size_t step, std::vector<GeneratorEquations>& generators,
                bool has_outage) {
    const double weight = yearly_weight(course, course.horizon);
    Buses fed_kw(microgrid_.network.buses.size());
    Buses ready_kw(fed_kw.size());
    for (BatteryEquations& battery : batteries) {
      const SizedStoreEquations::Step terms = battery.add_step(model_);
      fed_kw[battery.place().bus] -= terms.power_kw();
      if (has_outage) ready_kw[battery.place().bus] += battery.add_reserve(model_, terms);
    }
    for (std::size_t i = 0; i < generators.size(); ++i) {
      const Generator& unit = microgrid_.generators[i];
      const Var output_kw = outputs_kw[i].emplace_back(generators[i].add_step(model_));
      fed_kw[unit.bus] += output_kw;
      cost.add(weight * unit.cost_per_kwh, output_kw);
      if (has_outage) ready_kw[unit.bus] += emergency_kw(unit, output_kw);
    }
    for (const GridCourse::Source& source : course.sources) {
      fed_kw[source.bus] += model_.variable(source.name + "_used_kw", 0, source.power_kw[step]);
      ready_kw[source.bus] += source.power_kw[step];
    }
    const Var import_kw = model_.variable("import_kw", 0, course.import_kw());
    const Var export_kw = model_.variable("export_kw", 0, course.export_kw(step));
    fed_kw[0] += import_kw - export_kw;
    cost.add(weight * course.grid.import_price[step], import_kw)
        .add(-weight * course.grid.export_price[step], export_kw);
    not_served_kwh.add(weight, serve_loads(course, step, std::move(fed_kw), false));
    if (has_outage)
      not_served_kwh.add(weight * microgrid_.outage_chance, serve_loads(course, step, std::move(ready_kw), true));
  }

  Expression emergency_kw(const Generator& unit, Var output_kw) {
    if (!unit.is_slow()) return unit.max_kw;
    const Var ready_kw = model_.variable(unit.name + "_ready_kw", 0, unit.max_kw);
    model_.require(unit.name + "_ready", ready_kw <= output_kw + unit.ramp_kw);
    return ready_kw;
  }

  /// Returns what is shed. In an outage, `supply_kw` is only the most that could be fed in.
  Expression serve_loads(const GridCourse& course, std::size_t step, Buses supply_kw, bool is_outage) {
    const std::string lead = is_outage ? "outage_" : "";
    Expression shed_kw;
    for (const GridCourse::Load& load : course.loads) {
      const Var served_kw =
          model_.variable(lead + load.name + "_served_kw", load.critical * load.power_kw[step], load.power_kw[step]);
      model_.name_lower_limit(
          served_kw, load.name + (is_outage ? " loses critical load in an outage" : " loses critical load"), "kW");
      supply_kw[load.bus] -= served_kw;
      shed_kw += load.power_kw[step] - served_kw;
    }
    for (std::size_t bus = supply_kw.size(); bus-- > 0;) {
      const Network::Bus& own = microgrid_.network.buses[bus];
      if (bus > 0) {
        const Var flow_kw = model_.variable(lead + own.line + "_flow_kw", -own.limit_kw, own.limit_kw);
        supply_kw[bus] += flow_kw;
        supply_kw[own.parent] -= flow_kw;
      }
      model_.require(lead + "bus_" + own.name, is_outage ? supply_kw[bus] >= 0 : supply_kw[bus] == 0);
    }
    return shed_kw;
  }

  const Microgrid& microgrid_;
  LinearModel& model_;
};

}  // namespace

void require_solvable_size(const Microgrid& microgrid) {
  constexpr std::size_t most_battery_hours = 20000;
  const std::size_t places = microgrid.places().size();
  if (places * microgrid.steps() <= most_battery_hours) return;
  throw InputError(
      fmt::format("the exact model of expansion would have {} possible batteries over {} hours, and their product may "
                  "be at most {}. Use "
                  "representative days, as in scenarios: {{period: day, keep: 4}}, or fewer buses and technologies, or "
                  "leave out the baseline",
                  places, microgrid.steps(), most_battery_hours));
}

ExactModel expansion_equations(std::shared_ptr<const Expansion> hourly) {
  const Microgrid& microgrid = hourly->microgrid();
  ExactModel model;
  if (!microgrid.places().empty()) model.equations.keep_whole();
  NetworkEquations equations(microgrid, model.equations);
  const std::vector<GridOperation> bare = hourly->kernel().operate({});
  for (std::size_t i = 0; i < bare.size(); ++i) equations.add_course(microgrid.courses[i], bare[i]);
  const std::vector<Expression> scores = {equations.cost + microgrid.value_of_lost_load * equations.not_served_kwh,
                                          equations.not_served_kwh};
  for (const Expression& score : hourly->setup().pick<Expression>(scores)) model.objectives.push_back({score});

  model.do_nothing = hourly->build_nothing();
  model.name_stage = [&microgrid](std::size_t stage) {
    const GridCourse& course = microgrid.courses.at((stage - 1) / microgrid.steps_each());
    return course.lead() + course.horizon.name_of((stage - 1) % microgrid.steps_each());
  };
  model.realise = [hourly = std::move(hourly), batteries = std::move(equations.batteries),
                   outputs_kw = std::move(equations.outputs_kw)](std::span<const double> values) {
    RelaxedPortfolio relaxed;
    for (const BatteryEquations& battery : batteries) relaxed.batteries.push_back(battery.read(values));
    for (std::size_t i = 0; i < outputs_kw.size(); ++i) {
      const double least_kw = hourly->microgrid().generators[i].min_kw / 2;
      for (const Var output_kw : outputs_kw[i])
        relaxed.generator_kw.push_back(values[output_kw.index] > least_kw ? values[output_kw.index] : 0);
    }
    return round_portfolio(*hourly, relaxed);
  };
  return model;
}

}  // namespace gridfront::detail::problems::expansion
