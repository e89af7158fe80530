#pragma once

#include <vector>

#include "gridfront/problems/bidding/market.hpp"

namespace gridfront::detail::problems::bidding {

/// One bidder's part of a solution of the equations, or of their relaxation.
struct RelaxedBids {
  std::vector<double>
      modes;  ///< For each store and step: how much it charges less how much it discharges, from -1 to 1.
  std::vector<double> genes;  ///< In the full encoding, but for the planned powers.
};

/// Genes in the full encoding. Where the modes are not whole, it tries several ways to round them, with flows that
/// follow the bid, and keeps the one that earns most.
[[nodiscard]] std::vector<double> round_bids(const Market& market, const Bidder& bidder, const RelaxedBids& relaxed);

}  // namespace gridfront::detail::problems::bidding
