// Makes the `bidding` problem (what plants offer in a day-ahead market) available to configuration files.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::bidding {

/// Registers the day-ahead market problem as `type: bidding`, with its configuration keys and a factory that reads
/// them.
void register_bidding(Registry& registry);

}  // namespace gridfront::detail::problems::bidding
