// The rounding heuristic of the bidding problem's exact baseline. It turns a solution of the linear model, in which a
// pumped unit may be partly pumping and partly generating, into decision variables (genes) with definite modes.
#pragma once

#include <vector>

#include "gridfront/problems/bidding/market.hpp"

namespace gridfront::detail::problems::bidding {

/// One bidder's part of a solution of the linear model or of its relaxation.
struct RelaxedBids {
  /// For each store and step, the binary for pumping less the binary for generating, from -1 to 1. It is 0 for a
  /// battery.
  std::vector<double> modes;
  /// The genes of BidEncoding::full, with the planned powers not yet filled in.
  std::vector<double> genes;
};

/// Returns the bidder's genes in BidEncoding::full. If any mode is fractional, the modes are rounded at several
/// thresholds. Each trial's stores are operated to follow the bids, and the trial with the highest expected profit
/// wins.
[[nodiscard]] std::vector<double> round_bids(const Market& market, const Bidder& bidder, const RelaxedBids& relaxed);

}  // namespace gridfront::detail::problems::bidding
