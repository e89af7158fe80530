// The position of the sun in the sky, by the Astronomical Almanac's low-precision formulas (Michalsky, 1988), and the
// strength of its light above the atmosphere.
#pragma once

namespace gridfront::detail::problems {

/// A vector in the frame of an observer on the ground.
struct LocalVector {
  double east = 0;
  double north = 0;
  double up = 0;
};

struct Location {
  double latitude_deg = 0;   ///< North is positive.
  double longitude_deg = 0;  ///< East is positive.
};

struct Sun {
  LocalVector direction;             ///< The unit vector to where the sun appears, refraction included.
  double zenith_deg = 0;             ///< The angle between that vector and the vertical. Above 90, the sun has set.
  double hour_angle_deg = 0;         ///< 0 at solar noon, and 15 more for each hour after it; from -180 to 180.
  double extraterrestrial_w_m2 = 0;  ///< The irradiance above the atmosphere, on a plane that faces the sun.
};

/// The earth turns by one degree in this time.
inline constexpr double minutes_per_degree = 4;

/// `utc_minutes` counts from 1970-01-01 00:00 UTC.
[[nodiscard]] Sun sun_at(double utc_minutes, const Location& location);

}  // namespace gridfront::detail::problems
