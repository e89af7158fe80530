#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/hub/days.hpp"

namespace gridfront::detail::problems::hub {

/// A site that makes electricity and heat from the grid and from gas.
struct HubModel : HubEquipment {
  Finance finance;
  ByCarrier<double> value_of_lost_load = {};
  bool may_dump_heat = false;
  bool may_switch_off = false;
  PriceTree price_tree;
  std::vector<HubDay> days;

  /// The carrier towards which a CHP unit may move freely in an outage.
  [[nodiscard]] Carrier dearer() const {
    return value_of_lost_load[heat] > value_of_lost_load[electricity] ? heat : electricity;
  }
  [[nodiscard]] std::size_t steps() const { return days.size() * days.front().horizon.steps; }
};

/// Sums over a horizon, or their mean for a year. `Amount` is a number, or an Expression in the exact model.
template <class Amount>
struct HubTotals {
  ByCarrier<Amount> bill = {};  ///< For electricity and for gas.
  ByCarrier<Amount> not_served_kwh = {};
  Amount imbalance_kwh = 0;

  void add(double weight, const HubTotals& other) {
    for (const Carrier carrier : carriers) {
      bill[carrier] += weight * other.bill[carrier];
      not_served_kwh[carrier] += weight * other.not_served_kwh[carrier];
    }
    imbalance_kwh += weight * other.imbalance_kwh;
  }
  [[nodiscard]] Amount running_cost(const HubModel& hub) const {
    return bill[electricity] + bill[heat] + hub.value_of_lost_load[electricity] * not_served_kwh[electricity] +
           hub.value_of_lost_load[heat] * not_served_kwh[heat];
  }
};

/// `total_cost` and `energy_not_served`, from the units of each part and a year's totals.
template <class Amount>
[[nodiscard]] std::vector<Amount> hub_scores(const HubModel& hub, std::span<const Amount> units,
                                             const HubTotals<Amount>& year, double annuity_factor) {
  Amount cost = annuity_factor * year.running_cost(hub);
  for (std::size_t part = 0; part < hub.part_count(); ++part) cost += hub.part(part).cost * units[part];
  return {cost, year.not_served_kwh[electricity] + year.not_served_kwh[heat]};
}

/// Where a candidate's genes lie. Both encodings begin with the units of each part.
struct HubCode {
  /// The rule's genes follow those: one of the first two for each carrier, and then some for each store.
  enum RuleGene : std::size_t { evenness = 0, worth = 2, rule_head = 4 };
  enum StoreGene : std::size_t { lean, by_price, by_load, dead_band, store_genes };

  const HubModel& hub;
  bool is_hourly = false;

  /// Or else a row follows for each step of each day: each converter's output, each CHP type's two outputs and how many
  /// run, and each store's power.
  [[nodiscard]] std::size_t chp_column(std::size_t index) const {
    return hub.converters.size() + (hub.may_switch_off ? 3 : 2) * index;
  }
  [[nodiscard]] std::size_t store_column(std::size_t index) const { return chp_column(hub.chps.size()) + index; }
  [[nodiscard]] std::size_t row_start(std::size_t step) const {
    return hub.part_count() + step * store_column(hub.stores.size());
  }

  [[nodiscard]] std::vector<Variable> variables() const;
  /// The genes of the rule that runs those units by their costs alone, and leaves the stores idle.
  [[nodiscard]] std::vector<double> plain_rule(std::vector<double> units, double even) const;
};

}  // namespace gridfront::detail::problems::hub
