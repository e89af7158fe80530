// The plain loop against which the microgrid kernel is timed. It is written for one layout of site, that of the
// Ouessant benchmark: two renewable sources, one battery and one generator under load following, in hourly steps.
#pragma once

#include <span>

namespace gridfront::detail::experiments::speed {

struct ScalarSite {
  std::span<const double> load_kw;
  std::span<const double> first_per_kw;  ///< The two sources' outputs for each rated kW.
  std::span<const double> second_per_kw;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
};

struct ScalarDesign {
  double first_kw = 0;
  double second_kw = 0;
  double battery_kwh = 0;
  double battery_kw = 0;
  double generator_kw = 0;
};

struct ScalarTotals {
  double throughput_kwh = 0;
  double generator_kwh = 0;
  double generator_hours = 0;
  double unserved_kwh = 0;
};

[[nodiscard]] ScalarTotals simulate_scalar_site(const ScalarSite& site, const ScalarDesign& design);

}  // namespace gridfront::detail::experiments::speed
