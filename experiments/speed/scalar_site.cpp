#include "gridfront/experiments/speed/scalar_site.hpp"

#include <algorithm>

namespace gridfront::detail::experiments::speed {

ScalarTotals simulate_scalar_site(const ScalarSite& site, const ScalarDesign& design) {
  const double inverse_charge = 1 / site.charge_efficiency;
  const double inverse_discharge = 1 / site.discharge_efficiency;
  ScalarTotals totals;
  double level_kwh = 0;
  for (std::size_t hour = 0; hour < site.load_kw.size(); ++hour) {
    const double net_kw =
        site.load_kw[hour] - design.first_kw * site.first_per_kw[hour] - design.second_kw * site.second_per_kw[hour];
    if (net_kw < 0) {
      const double charge_kw =
          std::min(std::min(-net_kw, design.battery_kw), (design.battery_kwh - level_kwh) * inverse_charge);
      level_kwh += charge_kw * site.charge_efficiency;
      totals.throughput_kwh += charge_kw;
    } else {
      const double discharge_kw = std::min(std::min(net_kw, design.battery_kw), level_kwh * site.discharge_efficiency);
      const double generator_kw = std::min(net_kw - discharge_kw, design.generator_kw);
      level_kwh -= discharge_kw * inverse_discharge;
      totals.throughput_kwh += discharge_kw;
      totals.generator_kwh += generator_kw;
      totals.generator_hours += generator_kw > 0 ? 1 : 0;
      totals.unserved_kwh += net_kw - discharge_kw - generator_kw;
    }
  }
  return totals;
}

}  // namespace gridfront::detail::experiments::speed
