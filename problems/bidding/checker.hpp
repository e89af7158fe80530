#pragma once

#include <span>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/bidding/kernel.hpp"

namespace gridfront::detail::problems::bidding {

/// Tests each bidder's offers, modes and flows against every limit in every scenario, and scores them in the order of
/// bidding_objectives(). It shares no code with the kernel.
[[nodiscard]] Audit check_bids(const Market& market, std::span<const BidOperation> operations);

}  // namespace gridfront::detail::problems::bidding
