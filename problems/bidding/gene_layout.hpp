// The decision variables (genes) of the day-ahead bidding problem: the three encodings, and where each gene lies.
#pragma once

#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/bidding/market.hpp"

namespace gridfront::detail::problems::bidding {

enum class BidEncoding {
  policy,  ///< A few parameters of a rule that chooses the stores' modes and the energy bids.
  hourly,  ///< A planned power for each store and step, whose sign is its mode; then an energy bid for each step.
  full     ///< The hourly genes; then a power for each scenario, store and step. Exact solutions use this form.
};

/// The positions of one bidder's genes, counted from its first. A candidate holds the bidders' genes one after another.
struct BidGeneLayout {
  /// The policy's genes for the whole bidder.
  /// - `smoothing` blends each step's expected price with its three-step moving average, from 0 (not at all) to 1.
  /// - The water values (the variables "pumping_worth" and "generating_worth") price the use of pumped storage when the
  ///   bid is chosen, as multiples of the mean price.
  /// - The shifts move the bid by up to two standard deviations of the renewable output. Which one applies depends on
  ///   whether the pumped units are pumping, idle or generating.
  /// - `planned_charging` and `planned_discharging` place a running store between its minimum (0) and maximum (1)
  ///   power.
  enum PolicyGene : std::size_t {
    smoothing,
    pumping_water_value,
    generating_water_value,
    pumping_shift,
    idle_shift,
    generating_shift,
    planned_charging,
    planned_discharging,
    shared_gene_count
  };
  /// The policy's genes for each store, which follow the PolicyGene ones. They are thresholds on the z-score of the
  /// expected price: its distance from the mean over the horizon, in standard deviations.
  enum StoreGene : std::size_t { charges_below, discharges_above, store_gene_count };

  const Market& market;
  const Bidder& bidder;
  BidEncoding encoding;

  /// The gene for a store's planned power, in the hourly and full encodings.
  [[nodiscard]] std::size_t plan_gene(std::size_t store, std::size_t step) const {
    return store * market.horizon.steps + step;
  }
  /// The gene for the energy bid, in the hourly and full encodings.
  [[nodiscard]] std::size_t bid_gene(std::size_t step) const { return plan_gene(bidder.stores.size(), step); }
  /// The gene for a store's power in one scenario, in the full encoding.
  [[nodiscard]] std::size_t flow_gene(std::size_t scenario, std::size_t store, std::size_t step) const {
    return bid_gene(market.horizon.steps) + plan_gene(scenario * bidder.stores.size() + store, step);
  }
  [[nodiscard]] std::size_t size() const;
  /// Appends the name and the bounds of each gene to `all`.
  void add_variables(std::vector<Variable>& all) const;
};

}  // namespace gridfront::detail::problems::bidding
