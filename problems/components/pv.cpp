#include "gridfront/problems/components/pv.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace gridfront::detail::problems {
namespace {

/// The standard test conditions, at which a module is rated.
constexpr double standard_irradiance_w_m2 = 1000;
constexpr double standard_cell_c = 25;
/// The conditions that define a module's nominal operating cell temperature.
constexpr double nominal_irradiance_w_m2 = 800;
constexpr double nominal_air_c = 20;
/// Hotter than any weather, so a higher value must be in kelvin or degrees Fahrenheit.
constexpr int max_plausible_air_c = 100;

}  // namespace

double pv_rated_kw(const Config& source) {
  const bool by_area = source.has("area_m2");
  if (source.has("rated_kw") == by_area || source.has("efficiency") != by_area) {
    source.fail("needs either rated_kw, or both area_m2 and efficiency");
  }
  return by_area ? source["area_m2"].number * source["efficiency"].number : source["rated_kw"].number;
}

Option pv_option() {
  return Option::section(
      "pv", "A photovoltaic array",
      {series_option("irradiance", "In the plane of the array, W/m2"),
       Option::number("rated_kw", "Output at 1000 W/m2").at_least(0).optional(),
       Option::number("area_m2", "Or the array's area").at_least(0).optional(),
       Option::number("efficiency", "With its efficiency").between(0, 1).optional(),
       series_option("temperature", "Air temperature in degrees C, for derating").optional(),
       Option::number("temperature_coefficient", "Change of output for each degree of the cells above 25")
           .between(-0.02, 0)
           .or_default(-0.004),
       Option::number("noct", "Nominal operating cell temperature, degrees C").between(20, 100).or_default(45)});
}

std::vector<double> pv_power_kw(const Config& source, SeriesReader& reader) {
  const double rated_kw = pv_rated_kw(source);
  const std::vector<double> irradiance = reader.read(source["irradiance"], Quantity::irradiance);
  const bool derates = source.has("temperature");
  if (!derates && (source.states("temperature_coefficient") || source.states("noct"))) {
    source.fail("lacks the key temperature, without which no derating applies");
  }
  const std::vector<double> air_c =
      derates ? reader.read(source["temperature"], Quantity::temperature) : std::vector<double>();
  if (derates && std::ranges::max(air_c) > max_plausible_air_c) {
    source["temperature"].fail(
        fmt::format("reaches {:g}; it must be in degrees C, or have a unit of F or K", std::ranges::max(air_c)));
  }
  const double warming = (source["noct"].number - nominal_air_c) / nominal_irradiance_w_m2;
  const double coefficient = source["temperature_coefficient"].number;

  std::vector<double> power_kw(irradiance.size());
  for (std::size_t step = 0; step < power_kw.size(); ++step) {
    const double above_standard_c = derates ? air_c[step] + warming * irradiance[step] - standard_cell_c : 0;
    const double derating = std::max(0.0, 1 + coefficient * above_standard_c);
    power_kw[step] = rated_kw * irradiance[step] / standard_irradiance_w_m2 * derating;
  }
  return power_kw;
}

}  // namespace gridfront::detail::problems
