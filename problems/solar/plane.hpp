// The irradiance on a tilted plane (plane-of-array irradiance), and its maximum over a range of orientations.
#pragma once

#include <algorithm>

#include "gridfront/problems/components/store.hpp"
#include "gridfront/problems/solar/sky.hpp"

namespace gridfront::detail::problems {

/// The relative amount by which an upper bound is raised to cover rounding errors, which are below 1e-14.
inline constexpr double bound_rounding_margin = 1e-12;

/// In W/m2. `normal` is the unit vector at right angles to the plane. The plane sees the share (1 + cos(tilt)) / 2 of
/// the sky, and ground in the rest of its view.
[[nodiscard]] inline double irradiance_on_plane(const Daylight& light, const LocalVector& normal, double sin_tilt) {
  const double direct =
      light.direct.east * normal.east + light.direct.north * normal.north + light.direct.up * normal.up;
  const double diffuse =
      (light.isotropic * (1 + normal.up) + light.reflected * (1 - normal.up)) / 2 + light.horizon * sin_tilt;
  return std::max(0.0, std::max(0.0, direct) + diffuse);
}

/// The maximum of irradiance_on_plane() over both ranges, plus a margin for rounding. Tilts must lie between 0 and 180.
[[nodiscard]] double max_irradiance_on_plane(const Daylight& light, Range tilt_deg, Range azimuth_deg);

}  // namespace gridfront::detail::problems
