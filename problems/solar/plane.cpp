#include "gridfront/problems/solar/plane.hpp"

#include <cmath>

#include "gridfront/problems/solar/angles.hpp"

namespace gridfront::detail::problems {
namespace {

/// The maximum of a * cos(angle) + b * sin(angle) over a range of angles. It is the length of the vector (a, b) if that
/// vector points into the range, and otherwise lies at one of the range's ends.
double max_of_sinusoid(double a, double b, Range angle_deg) {
  const auto at = [&](double degrees) {
    const SineCosine angle = sine_cosine_deg(degrees);
    return a * angle.cosine + b * angle.sine;
  };
  const double amplitude = std::sqrt(a * a + b * b);
  const double half_width_deg = (angle_deg.high - angle_deg.low) / 2;
  const bool contains_peak =
      half_width_deg >= 180 || at(angle_deg.low + half_width_deg) >= amplitude * sine_cosine_deg(half_width_deg).cosine;
  return contains_peak ? amplitude : std::max(at(angle_deg.low), at(angle_deg.high));
}

}  // namespace

double max_irradiance_on_plane(const Daylight& light, Range tilt_deg, Range azimuth_deg) {
  // The azimuth enters only through a factor of sin(tilt), which is never negative. So one azimuth is best at any tilt.
  const double facing = max_of_sinusoid(light.direct.north, light.direct.east, azimuth_deg);
  // As max(0, direct) + diffuse = max(diffuse, direct + diffuse), what remains is the greater of two sinusoids in the
  // tilt.
  const double mean = (light.isotropic + light.reflected) / 2;
  const double swing = (light.isotropic - light.reflected) / 2;
  const double shaded = max_of_sinusoid(swing, light.horizon, tilt_deg);
  const double sunlit = max_of_sinusoid(swing + light.direct.up, light.horizon + facing, tilt_deg);
  const double magnitude = std::abs(light.direct.east) + std::abs(light.direct.north) + std::abs(light.direct.up) +
                           std::abs(light.isotropic) + std::abs(light.horizon) + std::abs(light.reflected);
  return std::max(0.0, mean + std::max(shaded, sunlit) + bound_rounding_margin * magnitude);
}

}  // namespace gridfront::detail::problems
