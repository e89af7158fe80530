#pragma once

#include "gridfront/problems/bidding/bidding.hpp"

namespace gridfront::detail::problems::bidding {

[[nodiscard]] Design bid_design(const Market& market, const Bidding::Outcome& outcome);

}  // namespace gridfront::detail::problems::bidding
