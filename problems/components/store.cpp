#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

bool Store::is_linear() const {
  return !has_minimum() && charge.level_by_kw.pieces().size() == 1 && discharge.level_by_kw.pieces().size() == 1;
}

double Store::level_change(double kw) const {
  if (kw == 0) return 0;
  return kw > 0 ? charge.level_by_kw.at(kw) : -discharge.level_by_kw.at(-kw);
}

std::vector<double> Store::breakpoints_kw() const {
  std::vector<double> breakpoints = {0};
  for (const Curve::Point& point : discharge.level_by_kw.points()) {
    if (point.x > 0) breakpoints.insert(breakpoints.begin(), -point.x);
  }
  for (const Curve::Point& point : charge.level_by_kw.points()) {
    if (point.x > 0) breakpoints.push_back(point.x);
  }
  return breakpoints;
}

double Store::kwh_per_level() const {
  return rated_discharge_kw > 0 ? step_hours * rated_discharge_kw / discharge.level_by_kw.at(rated_discharge_kw) : 1;
}

double Store::round_trip_efficiency() const {
  const auto [kw, gained] = charge.level_by_kw.last();
  return kw > 0 ? gained * kwh_per_level() / (step_hours * kw) : 1;
}

}  // namespace gridfront::detail::problems
