#include "gridfront/problems/dispatch/policy.hpp"

#include <cmath>

namespace gridfront {
namespace {

/// One store's genes.
struct Genes {
  double worth = 0;
  double worth_by_premium = 0;
  double worth_by_near_price = 0;
  double worth_by_far_price = 0;
  double worth_by_spread = 0;
  double level = 0;
  double level_by_near_net_load = 0;
  double level_by_far_net_load = 0;
  double level_by_reserve = 0;
  double slope = 0;
  double slope_by_spread = 0;
  double slope_by_premium = 0;
  double margin = 0;
  double pulse_efficiency = 0;
  double pulse_limit = 0;
  double persistence = 0;
  double premium_by_co2 = 0;
  double worth_by_co2 = 0;
};

struct Gene {
  const char* name;
  double Genes::*member;
  double lower;
  double upper;
};

/// A store has only the genes that can matter to it.
std::vector<Gene> genes_of(const Store& store, bool follows_carbon) {
  std::vector<Gene> genes = {{"worth", &Genes::worth, -1, 1},
                             {"worth_by_premium", &Genes::worth_by_premium, 0, 1.25},
                             {"worth_by_near_price", &Genes::worth_by_near_price, -0.5, 1.5},
                             {"worth_by_far_price", &Genes::worth_by_far_price, -0.5, 1.5},
                             {"worth_by_spread", &Genes::worth_by_spread, -1, 1},
                             {"level", &Genes::level, 0, 1},
                             {"level_by_near_net_load", &Genes::level_by_near_net_load, -1, 1},
                             {"level_by_far_net_load", &Genes::level_by_far_net_load, -1, 1},
                             {"level_by_reserve", &Genes::level_by_reserve, -1, 1},
                             {"slope", &Genes::slope, 0.01, 2},
                             {"slope_by_spread", &Genes::slope_by_spread, 0, 3},
                             {"slope_by_premium", &Genes::slope_by_premium, 0, 2},
                             {"margin", &Genes::margin, 0, 1}};
  if (store.can_pulse()) {
    genes.push_back({"pulse_efficiency", &Genes::pulse_efficiency, 0, 0.7});
    genes.push_back({"pulse_limit", &Genes::pulse_limit, 0, 1});
  }
  if (store.startup_cost > 0) genes.push_back({"persistence", &Genes::persistence, 0, 1});
  if (follows_carbon) {
    genes.push_back({"premium_by_co2", &Genes::premium_by_co2, 0, 1});
    genes.push_back({"worth_by_co2", &Genes::worth_by_co2, 0, 1.5});
  }
  return genes;
}

Rule rule_of(const Genes& genes, const Store& store, double premium, double price_scale) {
  const double span = store.levels.high > store.levels.low ? store.levels.high - store.levels.low : 1;
  Rule rule;
  auto& terms = rule.terms;
  terms[Rule::premium] = premium;
  terms[Rule::premium_by_co2] = premium * genes.premium_by_co2;
  terms[Rule::worth_by_co2] = terms[Rule::premium_by_co2] * genes.worth_by_co2;
  terms[Rule::worth] = price_scale * genes.worth + premium * genes.worth_by_premium;
  terms[Rule::worth_by_near_price] = genes.worth_by_near_price;
  terms[Rule::worth_by_far_price] = genes.worth_by_far_price;
  terms[Rule::worth_by_spread] = genes.worth_by_spread;
  terms[Rule::level] = store.levels.low + span * genes.level;
  terms[Rule::level_by_near_net_load] = span * genes.level_by_near_net_load;
  terms[Rule::level_by_far_net_load] = span * genes.level_by_far_net_load;
  terms[Rule::level_by_reserve] = span * genes.level_by_reserve;
  terms[Rule::slope] = (price_scale * genes.slope + premium * genes.slope_by_premium) / span;
  terms[Rule::slope_by_spread] = genes.slope_by_spread / span;
  terms[Rule::margin] = price_scale * genes.margin * genes.margin;
  terms[Rule::pulse_efficiency] = genes.pulse_efficiency;
  terms[Rule::pulse_limit_kw] =
      store.rated_discharge_kw + (store.discharge.max_kw() - store.rated_discharge_kw) * genes.pulse_limit;
  terms[Rule::persistence] = span * genes.persistence * genes.persistence;
  return rule;
}

}  // namespace

Policy::Policy(const Plant& plant, const Fleet& fleet, const Policy* model)
    : stores_(fleet.stores), outlooks_(look_ahead(plant, fleet)), carbon_(look_ahead_at_carbon(plant)) {
  if (model != nullptr) {
    carbon_.resize(model->follows_carbon() ? outlooks_.size() : 0);
    price_scale_ = model->price_scale_;
    overwhelming_premium_ = model->overwhelming_premium_;
    return;
  }
  // The usual size of a price difference worth trading on: the daily spread, and a little for a flat tariff.
  double spread = 0;
  double price = 0;
  for (const Outlook& outlook : outlooks_) {
    spread += outlook.price_spread / static_cast<double>(outlooks_.size());
    price += std::abs(outlook.mean_price) / static_cast<double>(outlooks_.size());
  }
  if (spread + price == 0) return;
  price_scale_ = spread + 0.1 * price;
  overwhelming_premium_ = 8 * (spread + price);
}

std::vector<Variable> Policy::variables() const {
  if (stores_.empty()) return {};
  std::vector<Variable> variables = {{"premium", 0, 1}};
  for (const Store& store : stores_) {
    for (const Gene& gene : genes_of(store, follows_carbon()))
      variables.push_back({store.name + "." + gene.name, gene.lower, gene.upper});
  }
  return variables;
}

std::vector<Rule> Policy::decode(std::span<const double> genes) const {
  if (stores_.empty()) return {};
  // Most of a front lies at premiums near the price scale; only its clean end needs an overwhelming one.
  auto next = genes.begin();
  const double share = *next++;
  const double premium = 2 * price_scale_ * share + overwhelming_premium_ * (share * share) * (share * share) * share;

  std::vector<Rule> rules;
  for (const Store& store : stores_) {
    Genes own;
    for (const Gene& gene : genes_of(store, follows_carbon())) own.*gene.member = *next++;
    rules.push_back(rule_of(own, store, premium, price_scale_));
  }
  return rules;
}

}  // namespace gridfront
