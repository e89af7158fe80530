// The configuration key `units`, with which the sizing problems bound how many units of some equipment are bought.
#pragma once

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// The bounds on a number of units. They are equal if the number is fixed.
struct UnitRange {
  double least = 0;
  double most = 0;
  bool is_whole = true;  ///< Whether the number must be an integer.
};

/// Declares `units`: a fixed number, or a range to choose from.
[[nodiscard]] Option units_option();
[[nodiscard]] UnitRange read_units(const Config& units, bool is_whole);

}  // namespace gridfront::detail::problems
