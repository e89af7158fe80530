#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/offgrid/site.hpp"

namespace gridfront::detail::problems::offgrid {

/// Sums over a horizon or a year. `Amount` is a number, or an Expression in the exact model.
template <class Amount>
struct SiteTotals {
  Amount unserved_kwh = 0;
  Amount generated_kwh = 0;
  Amount running_hours = 0;  ///< Of all the generators.

  void add(double weight, const SiteTotals& other) {
    unserved_kwh += weight * other.unserved_kwh;
    generated_kwh += weight * other.generated_kwh;
    running_hours += weight * other.running_hours;
  }
  [[nodiscard]] Amount fuel_litres(const OffgridSite::Engine& engine) const {
    return engine.litres_per_kwh * generated_kwh + engine.idle_litres_per_hour * running_hours;
  }
};

/// What one sizing does in one course. Every series has a value a step.
struct SiteOperation {
  SiteTotals<double> totals;
  double first_level_kwh = 0;           ///< Like the levels, with what is below soc_min.
  std::vector<double> load_kw = {};     ///< With the appliances.
  std::vector<double> battery_kw = {};  ///< Positive is charging.
  std::vector<double> level_kwh = {};
  std::vector<double> inverter_kw = {};  ///< On the load's side, and positive towards it.
  std::vector<double> generator_kw = {};
  std::vector<double> running = {};
  std::vector<double> dumped_kw = {};
  std::vector<double> unserved_kw = {};
};

/// Runs the sizings through a course, one SIMD lane each.
[[nodiscard]] std::vector<SiteTotals<double>> run_site(const OffgridSite& site, const SiteCourse& course,
                                                       std::span<const Sizing> sizings);

/// The same steps for one sizing, recorded.
[[nodiscard]] SiteOperation operate_site(const OffgridSite& site, const SiteCourse& course, const Sizing& sizing);

}  // namespace gridfront::detail::problems::offgrid
