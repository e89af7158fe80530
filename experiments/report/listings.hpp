// Lays out a design's listings (further tables, such as a monthly bill) and instructions for people to read.
#pragma once

#include <string>

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// The numbers of one column share their decimals, and have commas between the thousands.
[[nodiscard]] TextTable listing_table(const Design::Listing& listing);

/// The instructions and listings as text for a terminal. A table that is too wide goes on below itself.
[[nodiscard]] std::string format_for_terminal(const Design& design);

}  // namespace gridfront::detail::experiments
