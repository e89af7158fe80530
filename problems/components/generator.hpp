// A fuel generator's technical data and running costs, apart from its size.
#pragma once

namespace gridfront::detail::problems {

/// Fuel use is linear in the output, plus a no-load term in proportion to the rating of the units that run:
///
///     litres = litres_per_kwh * kWh + idle_litres_per_kw_hour * rated kW * running hours
struct FuelCurve {
  double litres_per_kwh = 0;
  double idle_litres_per_kw_hour = 0;
  double fuel_price = 0;  ///< Per litre.
  double co2_kg_per_litre = 0;

  /// `Amount` is double in a simulation, and Expression in an exact model.
  template <class Amount>
  [[nodiscard]] Amount litres(const Amount& output_kwh, const Amount& running_kw_hours) const {
    return litres_per_kwh * output_kwh + idle_litres_per_kw_hour * running_kw_hours;
  }
};

/// The emissions of burning diesel.
inline constexpr double diesel_co2_kg_per_litre = 2.68;

}  // namespace gridfront::detail::problems
