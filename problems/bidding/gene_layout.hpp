// The decision variables (genes) of the day-ahead bidding problem: the three encodings, and where each gene lies.
//
// A bidder is a group of plants that makes one energy bid for each time step. Its stores are its batteries and its
// pumped-storage units. Every store gets a planned power for each step, positive when charging. The sign of a pumped
// unit's planned power is its mode (pump, generate or off), which it must keep in every scenario. A battery may depart
// from its plan freely. Except in the full encoding, the simulation chooses the powers in each scenario.
#pragma once

#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/bidding/market.hpp"

namespace gridfront::detail::problems::bidding {

enum class BidEncoding {
  policy,  ///< A few parameters of a rule that chooses the planned powers and the energy bids.
  hourly,  ///< A planned power for each store and step; then an energy bid for each step.
  full     ///< The hourly genes; then a power for each scenario, store and step. Exact solutions use this form.
};

/// The positions of one bidder's genes, counted from its first. A candidate holds the bidders' genes one after another.
struct BidGeneLayout {
  /// The policy's genes for the whole bidder. They act in three stages, which plan-inl.hpp implements.
  ///
  /// 1. `smoothing` blends each step's expected price with its three-step moving average, from 0 (not at all) to 1. The
  /// StoreGene thresholds on that price decide whether a store charges, discharges or idles. `planned_charging` and
  /// `planned_discharging` place a running store's planned power between its minimum (0) and maximum (1).
  ///
  /// 2. The base bid is the one at which the expected price equals the expected cost of bidding one more kWh. In a
  /// scenario in which the pumped units can supply that kWh, its cost is a water value: the opportunity cost of stored
  /// water, as a multiple of the mean price. A higher water value thus tends to lower the bid. `pumping_water_value`
  /// applies while the pumped units' total planned power is positive, and `generating_water_value` otherwise. In
  /// results they are named "pumping_worth" and "generating_worth".
  ///
  /// 3. A shift, from -1 to 1, moves the bid away from the base bid:
  ///
  ///     bid = base bid + 2 * shift^5 * (the standard deviation of the step's renewable output over the scenarios)
  ///
  /// `pumping_shift`, `idle_shift` or `generating_shift` applies as that total planned power is above, at or below 0.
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
  /// smoothed expected price: its distance from the mean over the horizon, in standard deviations. A store plans to
  /// charge below the first threshold, and otherwise to discharge above the second.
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
  /// The gene for a store's actual power in one scenario, in the full encoding. This "flow" is in kW, not of water.
  [[nodiscard]] std::size_t flow_gene(std::size_t scenario, std::size_t store, std::size_t step) const {
    return bid_gene(market.horizon.steps) + plan_gene(scenario * bidder.stores.size() + store, step);
  }
  /// The number of this bidder's genes.
  [[nodiscard]] std::size_t size() const;
  /// Appends the name and the bounds of each gene to `all`.
  void add_variables(std::vector<Variable>& all) const;
};

}  // namespace gridfront::detail::problems::bidding
