#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/bidding/code.hpp"

namespace gridfront::detail::problems::bidding {

/// What one bidder does. Every series has a value a step.
struct BidOperation {
  using Series = std::vector<double>;

  struct Flows {
    std::vector<Series> power_kw;  ///< Of each store; positive is charging.
    std::vector<Series> level;
  };

  Series bid_kw;
  Series spinning_kw;
  Series non_spinning_kw;
  std::vector<Series> planned_kw;  ///< Of each store, after repair. For a pumped unit, its sign is the mode.
  std::vector<Flows> scenarios;
};

/// Decodes, repairs and settles one bidder's genes, one SIMD lane for each candidate. Adds to each one's profit in each
/// scenario. `operation`, if there is one, gets the steps of the first.
void run_bidder(const BidCode& code, std::span<const std::span<const double>> candidates,
                std::span<std::vector<double>> profits, BidOperation* operation = nullptr);

}  // namespace gridfront::detail::problems::bidding
