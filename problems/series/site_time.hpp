// Derives a problem's horizon (the time steps that it simulates) and the site's time zone from the problem's keys and
// its load series. All other input series are then aligned with that horizon.

#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/source_series.hpp"

namespace gridfront::detail::problems {

/// The horizon, with what is known of its dates and time zone.
struct SiteTime {
  Horizon horizon;
  /// Whether the dates are real ones, from the load's stamps, the key `start` or the scenarios' `years`.
  bool is_dated = false;
  std::optional<TimeZone> zone = {};  ///< The site's zone, also assumed for files that name none.
  bool zone_is_stated = false;        ///< The zone is from the key `timezone`, not from the load's file.
  /// How far the horizon's time axis (see calendar.hpp) is ahead of UTC or, if the zone is unknown, of standard time.
  Minute axis_offset = 0;
};

/// Declares the problem's keys `step_minutes`, `hours`, `start` and `timezone`, which define the horizon, and
/// `data_seed`, which seeds synthetic series.
[[nodiscard]] std::vector<Option> horizon_options();

/// `problem` and `load` are the configurations of the problem and of its load series. `source` holds the rows of `load`
/// if that is a file or a list, and is empty otherwise. Throws InputError if the keys contradict the load or give no
/// whole number of steps.
[[nodiscard]] SiteTime make_site_time(const Config& problem, const Config& load,
                                      const std::optional<SourceSeries>& source, Inputs& inputs);

}  // namespace gridfront::detail::problems
