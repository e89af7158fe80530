#pragma once

#include <array>
#include <string>
#include <vector>

#include "gridfront/problems/dispatch/objectives.hpp"

namespace gridfront::detail::problems::dispatch {

/// For each storage unit, its power at the bus in each step; positive is charging.
using Schedule = std::vector<std::vector<double>>;

/// The sums behind the scores.
struct Totals {
  double hours = 0;
  double sales = 0;
  double cost = 0;
  double load_kwh = 0;
  double outside_kwh = 0;
  double charged_kwh = 0;
  double co2_kg = 0;

  void add(double weight, const Totals& other);
  [[nodiscard]] Scores scores() const;
};

struct Verdict {
  Scores scores;
  Scores magnitudes;                  ///< The size of the terms behind each score.
  std::vector<std::string> breaches;  ///< Each broken limit, with its first step and the excess there.
  std::array<Totals, season_names.size()> seasons;
};

/// Scores a schedule and tests it against every limit, to 1e-9 of the limit's scale. It repairs nothing.
///
/// This is a second implementation on purpose. It works one step at a time from the units' own parameters, and shares
/// no curve, envelope or stepping code with the kernel, so that one mistake cannot hide in both.
[[nodiscard]] Verdict check_schedule(const Plant& plant, const Schedule& schedule);

}  // namespace gridfront::detail::problems::dispatch
