#pragma once

#include "gridfront/problems/bidding/bidding.hpp"

namespace gridfront::detail::problems::bidding {

/// Throws InputError under the published imbalance rule, which is not linear. The problem must outlive the result.
[[nodiscard]] ExactModel bid_equations(const Bidding& problem);

}  // namespace gridfront::detail::problems::bidding
