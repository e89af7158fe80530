// The dispatch problem's checker, which verifies a storage schedule independently of the code that the search uses.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "gridfront/problems/dispatch/objectives.hpp"

namespace gridfront::detail::problems::dispatch {

/// For each storage unit, its power at the bus in each time step, positive when charging.
using Schedule = std::vector<std::vector<double>>;

/// The totals over some period from which all objectives are computed.
struct Totals {
  double hours = 0;
  double sales = 0;  ///< What the served load pays.
  double cost = 0;
  double load_kwh = 0;
  double outside_kwh = 0;  ///< Imported plus unserved energy.
  double charged_kwh = 0;  ///< The energy that storage drew from the bus.
  double co2_kg = 0;

  /// Adds `weight` times each of the other's totals.
  void add(double weight, const Totals& other);
  [[nodiscard]] Scores scores() const;
};

struct CheckResult {
  Scores scores;
  Scores magnitudes;  ///< The size of the terms summed in each score, which sets the scale of its rounding error.
  /// A message for each violated limit, with the first step and the excess there.
  std::vector<std::string> violations;
  std::array<Totals, season_names.size()> seasons;  ///< The totals of the steps in each season of the year.
};

/// Computes a schedule's objectives and tests every limit, to 1e-9 of the limit's scale. An infeasible power is
/// reported, and not corrected as it is in the search.
///
/// This is deliberately a second implementation. It works one step at a time from the units' physical parameters, and
/// shares no interpolation, repair or stepping code with the Kernel (the search's fast simulation), so that one mistake
/// cannot hide in both.
[[nodiscard]] CheckResult check_schedule(const Plant& plant, const Schedule& schedule);

}  // namespace gridfront::detail::problems::dispatch
