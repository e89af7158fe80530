#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/bidding/kernel.hpp"

namespace gridfront::detail::problems::bidding {

/// From each bidder's operation.
[[nodiscard]] Table bid_trace(const Market& market, std::size_t scenario, std::span<const BidOperation> operations);
/// One for each bidder, with its bid as the load.
[[nodiscard]] std::vector<PowerBalance> bid_balances(const Market& market, std::size_t scenario,
                                                     std::span<const BidOperation> operations);

/// What the bidder delivers in each step, less its bid.
[[nodiscard]] std::vector<double> surplus_kw(const Bidder& bidder, const BidOperation& operation, std::size_t scenario);

}  // namespace gridfront::detail::problems::bidding
