#pragma once

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// How many of something may be bought.
struct UnitRange {
  double least = 0;
  double most = 0;
  bool is_whole = true;
};

/// Declares `units`: a fixed number, or a range to choose from.
[[nodiscard]] Option units_option();
[[nodiscard]] UnitRange read_units(const Config& units, bool is_whole);

}  // namespace gridfront::detail::problems
