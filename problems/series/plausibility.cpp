#include "gridfront/problems/series/plausibility.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <fmt/core.h>

namespace gridfront::detail::problems {
namespace {

using Slip = std::optional<std::string>;

Slip price_slip(double mean_size) {
  if (mean_size > 5) {
    return fmt::format(
        "averages {:.4g} per kWh in size. If it is per MWh, that is 1000 times too high: add unit: per MWh (or ct/kWh "
        "for cents). If the currency is just small, raise value_of_lost_load to match",
        mean_size);
  }
  if (mean_size > 0 && mean_size < 0.0006)
    return fmt::format("averages {:.4g} per kWh in size, which may be 1000 times too low; was it scaled twice?",
                       mean_size);
  return std::nullopt;
}

/// The time of day round which the values gather, in hours.
double centre_hour(const std::vector<double>& values, const Horizon& horizon) {
  constexpr double radians_per_minute = 2 * std::numbers::pi / minutes_per_day;
  double east = 0;
  double north = 0;
  for (std::size_t step = 0; step < values.size(); ++step) {
    const double angle =
        radians_per_minute * static_cast<double>(minute_of_day(horizon.clock_of(step) + horizon.step_minutes / 2));
    east -= values[step] * std::sin(angle);
    north -= values[step] * std::cos(angle);
  }
  return 12 + std::atan2(east, north) / radians_per_minute / minutes_per_hour;
}

Slip sun_slip(const std::vector<double>& values, const Horizon& horizon, bool is_measured) {
  const auto [least, most] = std::ranges::minmax(values);
  if (most > 0 && most < 2)
    return fmt::format("never exceeds {:.3g}, but is read in W/m2; if it is in kW/m2, add unit: kW/m2", most);
  if (most > 2000)
    return fmt::format("reaches {:.4g} W/m2, which is more than the sun gives; check its column, unit and scale", most);
  if (is_measured && least > 0 && horizon.end() - horizon.start >= minutes_per_day)
    return fmt::format("never falls below {:.4g} W/m2, not even at night; is it the right column?", least);
  const bool shows_days = is_measured && most > 0 && least == 0 && horizon.end() - horizon.start >= minutes_per_week;
  if (const double noon = shows_days ? centre_hour(values, horizon) : 12; noon < 10.5 || noon > 15)
    return fmt::format("has its noon near {:.0f}:00 on the site's clock; check its timezone and the problem's", noon);
  return std::nullopt;
}

Slip meter_slip(const std::vector<double>& values, Quantity quantity, const Horizon& horizon, double mean) {
  if (values.size() >= 24 && std::ranges::is_sorted(values) && values.back() > values.front())
    return "never falls, like the readings of a meter's counter; if it is one, add cumulative: true";
  if (quantity != Quantity::load) return std::nullopt;
  if (const auto peak = std::ranges::max_element(values); *peak > 100 * mean)
    return fmt::format("reaches {:.4g} kW in {}, over 100 times its mean; is that row right?", *peak,
                       horizon.name_of(static_cast<std::size_t>(peak - values.begin())));
  const auto idle_steps = static_cast<std::ptrdiff_t>(2 * minutes_per_day / horizon.step_minutes);
  if (const auto idle = std::ranges::search_n(values, idle_steps, 0.0); !idle.empty())
    return fmt::format("is 0 for two days or more from {}; if those are gaps, add missing: [0] and a fill",
                       horizon.name_of(static_cast<std::size_t>(idle.begin() - values.begin())));
  return std::nullopt;
}

}  // namespace

Slip find_slip(const std::vector<double>& values, Quantity quantity, const Horizon& horizon, bool is_measured) {
  const double mean_size = std::accumulate(values.begin(), values.end(), 0.0,
                                           [](double sum, double value) { return sum + std::abs(value); }) /
                           static_cast<double>(values.size());
  if (is_measured && mean_size == 0) return "is 0 throughout; is it the right column?";
  if (quantity == Quantity::price) return price_slip(mean_size);
  if (quantity == Quantity::irradiance) return sun_slip(values, horizon, is_measured);
  if (quantity == Quantity::emissions && mean_size > 2)
    return fmt::format("averages {:.4g} kg/kWh, and lignite has about 1; if it is in g/kWh, add unit: g/kWh",
                       mean_size);
  if (quantity == Quantity::wind_speed && mean_size > 16)
    return fmt::format("averages {:.3g} m/s, which few sites have; if it is in km/h or knots, add that as its unit",
                       mean_size);
  if (quantity == Quantity::temperature && mean_size > 40)
    return fmt::format("averages {:.3g} degrees C; if it is in Fahrenheit, add unit: F", mean_size);
  const bool is_power = quantity == Quantity::load || quantity == Quantity::generation;
  return is_power && is_measured ? meter_slip(values, quantity, horizon, mean_size) : std::nullopt;
}

}  // namespace gridfront::detail::problems
