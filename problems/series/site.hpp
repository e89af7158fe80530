#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/record.hpp"

namespace gridfront::detail::problems {

/// The horizon, with what is known of its place in time.
struct Site {
  Horizon horizon;
  bool is_dated = false;              ///< By the load's stamps, or by the key `start`.
  std::optional<TimeZone> zone = {};  ///< For files that name none.
  bool zone_is_stated = false;        ///< By the problem's own key, rather than by the load.
  /// How far the horizon's steady clock is ahead of UTC; without a zone, of winter time.
  Minute lead = 0;
};

/// The keys, beside a problem's load, that shape its horizon and seed its synthetic series.
[[nodiscard]] std::vector<Option> horizon_options();

/// `record` is that of `load`, if it has a length of its own.
[[nodiscard]] Site make_site(const Config& problem, const Config& load, const std::optional<Record>& record,
                             Inputs& inputs);

}  // namespace gridfront::detail::problems
