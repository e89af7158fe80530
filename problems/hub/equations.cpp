#include "gridfront/problems/hub/equations.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/framework/solution.hpp"
#include "gridfront/problems/components/sized_equations.hpp"
#include "gridfront/problems/hub/rounding.hpp"

namespace gridfront::detail::problems::hub {
namespace {

/// Its corners, the middles of its edges and its centre.
std::vector<Curve::Point> tangent_points(const ChpRegion& region) {
  const std::vector<Curve::Point>& corners = region.corners();
  const auto count = static_cast<double>(corners.size());
  std::vector<Curve::Point> points = corners;
  Curve::Point centre;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Curve::Point& next = corners[(i + 1) % corners.size()];
    points.push_back({(corners[i].x + next.x) / 2, (corners[i].y + next.y) / 2});
    centre = {centre.x + next.x / count, centre.y + next.y / count};
  }
  points.push_back(centre);
  return points;
}

class HubEquations {
 public:
  HubEquations(const HubModel& hub, bool weighs_outages, LinearModel& model)
      : hub_(hub), model_(model), weighs_outages_(weighs_outages), has_more_(hub.store_part(0)) {
    for (std::size_t i = 0; i < hub.part_count(); ++i) {
      const HubPart& part = hub.part(i);
      const Var units = model.integer(part.name + "_units", part.units.least, part.units.most);
      model.name_upper_limit(units, part.name + " passes its most units", "units");
      genes.emplace_back(units);
      if (weighs_outages && i < has_more_.size() && part.outage_rate > 0) count_off(i);
    }
  }

  HubTotals<Expression> add_day(const HubDay& day) {
    HubTotals<Expression> totals;
    std::vector<SizedStoreEquations> stores;
    const double hours = day.horizon.step_hours();
    for (std::size_t i = 0; i < hub_.stores.size(); ++i) {
      const HubStore& store = hub_.stores[i];
      const Expression& units = genes[hub_.store_part(i)];
      stores.emplace_back(
          model_,
          SizedStoreEquations::Size{store.name, store.cell.power_kw * units, store.usable_kwh() * units,
                                    hours * store.cell.charge_efficiency, hours / store.cell.discharge_efficiency},
          store.first_level_kwh() * units);
    }
    for (std::size_t step = 0; step < day.horizon.steps; ++step) totals.add(hours, add_step(day, step, stores));
    return totals;
  }

  /// The variables that say how many units there are, for ExactModel::integers_of.
  [[nodiscard]] auto count_setter() const {
    return [units = std::vector(genes.begin(), genes.begin() + static_cast<std::ptrdiff_t>(hub_.part_count())),
            has_more = has_more_](std::span<const double> variables) {
      std::vector<std::pair<Var, double>> held;
      for (std::size_t i = 0; i < units.size(); ++i) {
        held.emplace_back(Var{units[i].terms.front().index}, variables[i]);
        for (std::size_t count = 0; i < has_more.size() && count < has_more[i].size(); ++count)
          held.emplace_back(has_more[i][count], variables[i] > static_cast<double>(count) ? 1 : 0);
      }
      return held;
    };
  }

  std::vector<Expression> genes;  ///< In the hourly layout; for a store, its change of level.

 private:
  struct Output {
    std::size_t part = 0;
    Expression fed_kw;
    Expression reserve_kw;
  };

  /// Binaries that say whether a type has more than 0, 1, 2 ... units.
  void count_off(std::size_t index) {
    const HubPart& part = hub_.part(index);
    Expression sum;
    for (int count = 0; count < part.units.most; ++count) {
      const std::string name = fmt::format("{}_more_than_{}", part.name, count);
      const Var more = model_.integer(name, count < part.units.least ? 1 : 0, 1);
      if (count > 0) model_.require(name, more <= has_more_[index].back());
      has_more_[index].push_back(more);
      sum += more;
    }
    model_.require(part.name + "_counted", sum == genes[index]);
  }

  HubTotals<Expression> add_step(const HubDay& day, std::size_t step, std::vector<SizedStoreEquations>& stores) {
    model_.begin_stage();
    outputs_ = {};
    bought_kw_ = {};
    for (std::size_t i = 0; i < hub_.converters.size(); ++i) add_converter(i);
    for (std::size_t i = 0; i < hub_.chps.size(); ++i) add_chp(i);
    ByCarrier<Expression> fed_kw = {};
    for (std::size_t i = 0; i < stores.size(); ++i) {
      // It may charge and discharge at once, which could only loosen the bound.
      const SizedStoreEquations::Step terms = stores[i].add_step(model_);
      fed_kw[hub_.stores[i].carrier] -= terms.power_kw();
      genes.push_back(terms.level - terms.level_before);
      if (day.closes(step))
        model_.require(hub_.stores[i].name + "_closes",
                       terms.level == hub_.stores[i].first_level_kwh() * genes[hub_.store_part(i)]);
    }
    HubTotals<Expression> powers;
    for (const Carrier carrier : carriers) {
      for (const Output& output : outputs_[carrier]) fed_kw[carrier] += output.fed_kw;
      const double load_kw = day.load_kw[carrier][step];
      model_.require(carrier_names[carrier],
                     carrier == heat && hub_.may_dump_heat ? fed_kw[carrier] >= load_kw : fed_kw[carrier] == load_kw);
      powers.bill[carrier] = day.price[carrier][step] * bought_kw_[carrier];
      if (weighs_outages_) powers.not_served_kwh[carrier] = expected_loss_kw(carrier);
    }
    return powers;
  }

  Expression running_of(std::size_t index) {
    if (!hub_.may_switch_off) return genes[index];
    const HubPart& part = hub_.part(index);
    const Var running = model_.integer(part.name + "_running", 0, part.units.most);
    model_.require(part.name + "_running", running <= genes[index]);
    return running;
  }

  Expression reserve_of(const HubPart& part, Carrier carrier, const Expression& running) {
    if (!weighs_outages_) return 0;
    const std::string name = fmt::format("{}_{}_reserve_kw", part.name, carrier_names[carrier]);
    const Var reserve_kw = model_.variable(name, 0, part.units.most * part.ramp_kw[carrier]);
    model_.require(name, reserve_kw <= part.ramp_kw[carrier] * running);
    return reserve_kw;
  }

  void add_converter(std::size_t index) {
    const Converter& unit = hub_.converters[index];
    const Expression running = running_of(index);
    const Expression fed_kw =
        unit.output_kw.low * running +
        model_.variable(unit.name + "_above_least_kw", 0, unit.units.most * (unit.output_kw.high - unit.output_kw.low));
    const Expression reserve_kw = reserve_of(unit, unit.carrier, running);
    model_.require(unit.name + "_most", fed_kw + reserve_kw <= unit.output_kw.high * running);
    bought_kw_[unit.carrier] += fed_kw / unit.efficiency;
    outputs_[unit.carrier].push_back({index, fed_kw, reserve_kw});
    genes.push_back(fed_kw);
  }

  void add_chp(std::size_t index) {
    const Chp& chp = hub_.chps[index];
    const Expression running = running_of(hub_.chp_part(index));
    ByCarrier<Expression> fed_kw;
    ByCarrier<Expression> reserve_kw;
    for (const Carrier carrier : carriers) {
      const std::string name = fmt::format("{}_{}_kw", chp.name, carrier_names[carrier]);
      const Range range = chp.output_kw(carrier);
      fed_kw[carrier] = range.low * running + model_.variable(name, 0, chp.units.most * (range.high - range.low));
      reserve_kw[carrier] = reserve_of(chp, carrier, running);
      if ((weighs_outages_ && carrier == hub_.dearer()) || chp.region.corners().size() == 2)
        model_.require(name, fed_kw[carrier] + reserve_kw[carrier] <= range.high * running);
      outputs_[carrier].push_back({hub_.chp_part(index), fed_kw[carrier], reserve_kw[carrier]});
      genes.push_back(fed_kw[carrier]);
    }
    if (hub_.may_switch_off) genes.push_back(running);
    const Carrier cheaper = hub_.dearer() == electricity ? heat : electricity;
    for (std::size_t i = 0; i < chp.region.edges().size(); ++i) {
      const ChpRegion::Edge& edge = chp.region.edges()[i];
      const double slope = std::max(0.0, cheaper == heat ? edge.heat : edge.electric);
      model_.require(fmt::format("{}_edge_{}", chp.name, i + 1),
                     edge.electric * fed_kw[electricity] + edge.heat * fed_kw[heat] + slope * reserve_kw[cheaper] <=
                         edge.limit * running);
    }
    bought_kw_[heat] += fuel_of(chp, fed_kw, running);
  }

  /// The curve is convex, so it lies above each of its tangent planes.
  Expression fuel_of(const Chp& chp, const ByCarrier<Expression>& fed_kw, const Expression& running) {
    const ChpFuel& fuel = chp.fuel;
    double most_kw = 0;
    for (const auto& [x, y] : chp.region.corners()) most_kw = std::max(most_kw, fuel.at(x, y));
    const Var fuel_kw = model_.variable(chp.name + "_fuel_kw", 0, chp.units.most * most_kw);
    std::size_t plane = 0;
    for (const auto& [x, y] : tangent_points(chp.region)) {
      const double by_electric = 2 * fuel.a * x + fuel.b + fuel.f * y;
      const double by_heat = 2 * fuel.d * y + fuel.e + fuel.f * x;
      model_.require(fmt::format("{}_fuel_{}", chp.name, ++plane),
                     fuel_kw >= by_electric * fed_kw[electricity] + by_heat * fed_kw[heat] +
                                    (fuel.at(x, y) - by_electric * x - by_heat * y) * running);
    }
    return fuel_kw;
  }

  /// With n units of a type, their outages lose their output and their reserve, less n times all reserve. So there is a
  /// row for each n, which holds unless there are more.
  Expression expected_loss_kw(Carrier carrier) {
    Expression reserves_kw;
    for (const Output& output : outputs_[carrier]) reserves_kw += output.reserve_kw;
    Expression expected_kw;
    for (const auto& [index, fed_kw, reserve_kw] : outputs_[carrier]) {
      const HubPart& part = hub_.part(index);
      if (part.outage_rate == 0) continue;
      const std::string name = fmt::format("{}_{}_lost_kw", part.name, carrier_names[carrier]);
      const double most_kw = model_.range_of(fed_kw).upper;
      const Var lost_kw = model_.variable(name, 0, most_kw);
      for (auto count = static_cast<std::size_t>(std::max(1.0, part.units.least)); count <= has_more_[index].size();
           ++count) {
        const Expression excused_kw =
            count < has_more_[index].size() ? most_kw * has_more_[index][count] : Expression();
        model_.require(fmt::format("{}_{}", name, count),
                       lost_kw + excused_kw >= fed_kw + reserve_kw - static_cast<double>(count) * reserves_kw);
      }
      expected_kw.add(part.outage_rate, lost_kw);
    }
    return expected_kw;
  }

  const HubModel& hub_;
  LinearModel& model_;
  bool weighs_outages_;
  std::vector<std::vector<Var>> has_more_;
  ByCarrier<std::vector<Output>> outputs_;  ///< This and the next are of the present step.
  ByCarrier<Expression> bought_kw_;
};

}  // namespace

ExactModel hub_equations(const Hub& problem) {
  const HubModel& hub = problem.code().hub;
  ExactModel model;
  model.equations.keep_whole();
  HubEquations equations(hub, problem.setup().asks_for(1) || std::ranges::max(hub.value_of_lost_load) > 0,
                         model.equations);
  HubTotals<Expression> year;
  for (const HubDay& day : hub.days) year.add(yearly_weight(day, day.horizon), equations.add_day(day));
  const std::vector<Expression> scores =
      hub_scores<Expression>(hub, equations.genes, year, hub.finance.annuity_factor());
  for (const Expression& score : problem.setup().pick<Expression>(scores)) model.objectives.push_back({score});
  model.integers_of = equations.count_setter();
  model.realise = [&hub, not_served_kwh = problem.setup().asks_for(1) ? scores[1] : Expression(infinity),
                   genes = std::move(equations.genes)](std::span<const double> values) {
    std::vector<double> relaxed(genes.size());
    std::ranges::transform(genes, relaxed.begin(), [&](const Expression& gene) { return gene.at(values); });
    const HubCode code{hub, true};
    for (std::size_t step = 0; step < hub.steps(); ++step) {
      for (std::size_t i = 0; i < hub.stores.size(); ++i) {
        double& change = relaxed[code.row_start(step) + code.store_column(i)];
        change *= (change > 0 ? 1 / hub.stores[i].cell.charge_efficiency : hub.stores[i].cell.discharge_efficiency) /
                  hub.days.front().horizon.step_hours();
      }
    }
    return round_hub(hub, std::move(relaxed), not_served_kwh.at(values));
  };
  return model;
}

}  // namespace gridfront::detail::problems::hub
