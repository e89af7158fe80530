#pragma once

#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/bidding/market.hpp"

namespace gridfront::detail::problems::bidding {

enum class BidEncoding {
  policy,  ///< A rule with a few genes gives the modes and the bids.
  hourly,  ///< A planned power for each store and step, whose sign is its mode, and then an energy bid for each step.
  full     ///< Those, and then for each scenario a power for each store and step. Exact solutions are in this form.
};

/// Where one bidder's genes lie. The bidders' follow each other.
struct BidCode {
  /// Worths are of stored energy, in mean prices. Shifts move the bid by up to two deviations of the renewable output.
  enum RuleGene : std::size_t {
    smoothing,
    pumping_worth,
    generating_worth,
    pumping_shift,
    idle_shift,
    generating_shift,
    planned_charging,
    planned_discharging,
    rule_head
  };
  /// After those, for each store: the prices at which it runs, in deviations from the day's mean.
  enum StoreGene : std::size_t { charges_below, discharges_above, store_genes };

  const Market& market;
  const Bidder& bidder;
  BidEncoding encoding;

  [[nodiscard]] std::size_t plan_gene(std::size_t store, std::size_t step) const {
    return store * market.horizon.steps + step;
  }
  [[nodiscard]] std::size_t bid_gene(std::size_t step) const { return plan_gene(bidder.stores.size(), step); }
  [[nodiscard]] std::size_t flow_gene(std::size_t scenario, std::size_t store, std::size_t step) const {
    return bid_gene(market.horizon.steps) + plan_gene(scenario * bidder.stores.size() + store, step);
  }
  [[nodiscard]] std::size_t size() const;
  void add_variables(std::vector<Variable>& all) const;
};

}  // namespace gridfront::detail::problems::bidding
