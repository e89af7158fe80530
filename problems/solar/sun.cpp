#include "gridfront/problems/solar/sun.hpp"

#include <cmath>

#include "gridfront/problems/series/measure/calendar.hpp"
#include "gridfront/problems/solar/angles.hpp"

namespace gridfront::detail::problems {
namespace {

/// The epoch J2000, which is 2000-01-01 12:00, in days since 1970.
constexpr double j2000_days = 10957.5;
/// The irradiance above the atmosphere at the sun's mean distance (ASTM E490).
constexpr double solar_constant_w_m2 = 1366.1;

/// An angle that grows steadily with time.
struct SteadyAngle {
  double at_j2000_deg;
  double per_day_deg;

  [[nodiscard]] double after(double days) const { return at_j2000_deg + per_day_deg * days; }
};

constexpr SteadyAngle mean_longitude{280.460, 0.9856474};
constexpr SteadyAngle mean_anomaly{357.528, 0.9856003};
constexpr SteadyAngle obliquity{23.439, -0.0000004};
constexpr SteadyAngle greenwich_sidereal_time{280.46061837, 360.98564736629};

/// How much higher the sun appears than it is: Saemundsson's formula, for air at 1010 hPa and 10 degrees C.
double refraction_deg(double elevation_deg) {
  // Below this true elevation, no part of the sun can be seen.
  constexpr double sunset_elevation_deg = -0.8333;
  if (elevation_deg < sunset_elevation_deg) return 0;
  const SineCosine angle = sine_cosine_deg(elevation_deg + 10.3 / (elevation_deg + 5.11));
  return 1.02 / 60 * angle.cosine / angle.sine;
}

}  // namespace

Sun sun_at(double utc_minutes, const Location& location) {
  // The sun's place on the ecliptic, and its distance in astronomical units. Both allow for the elliptic orbit.
  const double days = utc_minutes / minutes_per_day - j2000_days;
  const SineCosine anomaly = sine_cosine_deg(mean_anomaly.after(days));
  const SineCosine twice_anomaly = sine_cosine_deg(2 * mean_anomaly.after(days));
  const SineCosine ecliptic =
      sine_cosine_deg(mean_longitude.after(days) + 1.915 * anomaly.sine + 0.020 * twice_anomaly.sine);
  const double distance_au = 1.00014 - 0.01671 * anomaly.cosine - 0.00014 * twice_anomaly.cosine;

  // The unit vector to the sun in equatorial coordinates: x points to the March equinox and z to the north pole.
  const SineCosine axial_tilt = sine_cosine_deg(obliquity.after(days));
  const double x = ecliptic.cosine;
  const double y = axial_tilt.cosine * ecliptic.sine;
  const double z = axial_tilt.sine * ecliptic.sine;

  // Turns it about the pole by the local sidereal time, and then about the east-west axis by the latitude.
  const SineCosine sidereal = sine_cosine_deg(greenwich_sidereal_time.after(days) + location.longitude_deg);
  const SineCosine latitude = sine_cosine_deg(location.latitude_deg);
  const double meridian = x * sidereal.cosine + y * sidereal.sine;
  const double east = y * sidereal.cosine - x * sidereal.sine;
  const double north = z * latitude.cosine - meridian * latitude.sine;
  const double up = z * latitude.sine + meridian * latitude.cosine;

  const double horizontal = std::sqrt(east * east + north * north);
  const double true_elevation_deg = polar_angle_deg(horizontal, up);
  const double elevation_deg = true_elevation_deg + refraction_deg(true_elevation_deg);
  const SineCosine elevation = sine_cosine_deg(elevation_deg);
  const double shrink = horizontal > 0 ? elevation.cosine / horizontal : 0;
  return {{east * shrink, north * shrink, elevation.sine},
          90 - elevation_deg,
          polar_angle_deg(meridian, -east),
          solar_constant_w_m2 / (distance_au * distance_au)};
}

}  // namespace gridfront::detail::problems
