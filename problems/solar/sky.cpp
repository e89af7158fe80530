#include "gridfront/problems/solar/sky.hpp"

#include <algorithm>
#include <array>

#include "gridfront/framework/simd/math.hpp"
#include "gridfront/problems/solar/angles.hpp"

namespace gridfront::detail::problems {
namespace {

/// Dividing by the cosine of the zenith angle magnifies errors when the sun is low. These limits on it are pvlib's.
constexpr double max_beam_zenith_deg = 87;
constexpr double min_clearness_cosine = 0.065;
/// The Perez model's own limit, which is the cosine of 85 degrees.
constexpr double min_circumsolar_cosine = 0.08715574274765817;

/// The Erbs correlation: DHI / GHI as a function of the clearness index, which is GHI over its value in space.
double erbs_diffuse_fraction(double clearness_index) {
  constexpr double overcast_up_to = 0.22;
  constexpr double clear_above = 0.8;
  const double k = clearness_index;
  if (k <= overcast_up_to) return 1 - 0.09 * k;
  if (k > clear_above) return 0.165;
  return 0.9511 + k * (-0.1604 + k * (4.388 + k * (-16.638 + k * 12.336)));
}

/// The length of the light's path through the air, relative to a vertical path (Kasten and Young, 1989).
double relative_air_mass(const Sun& sun) {
  return 1 / (sun.direction.up + 0.50572 * portable_pow(96.07995 - sun.zenith_deg, -1.6364));
}

/// A brightening coefficient of the Perez model, which is linear in the sky's brightness and in the zenith angle.
struct Brightening {
  double constant;
  double per_brightness;
  double per_radian;

  [[nodiscard]] double at(double brightness, double zenith_rad) const {
    return constant + per_brightness * brightness + per_radian * zenith_rad;
  }
};

struct ClearnessBin {
  double from_clearness;
  Brightening circumsolar;  ///< F1
  Brightening horizon;      ///< F2
};

/// The "all sites composite" coefficients of 1990, from overcast to clear.
constexpr std::array<ClearnessBin, 8> perez_bins = {{{1.000, {-0.008, 0.588, -0.062}, {-0.060, 0.072, -0.022}},
                                                     {1.065, {0.130, 0.683, -0.151}, {-0.019, 0.066, -0.029}},
                                                     {1.230, {0.330, 0.487, -0.221}, {0.055, -0.064, -0.026}},
                                                     {1.500, {0.568, 0.187, -0.295}, {0.109, -0.152, -0.014}},
                                                     {1.950, {0.873, -0.392, -0.362}, {0.226, -0.462, 0.001}},
                                                     {2.800, {1.132, -1.237, -0.412}, {0.288, -0.823, 0.056}},
                                                     {4.500, {1.060, -1.600, -0.359}, {0.264, -1.127, 0.131}},
                                                     {6.200, {0.678, -0.327, -0.250}, {0.156, -1.377, 0.251}}}};

/// DHI must be above 0.
const ClearnessBin& clearness_bin(const Irradiance& irradiance, double zenith_rad) {
  constexpr double kappa = 1.041;
  const double zenith_term = kappa * zenith_rad * zenith_rad * zenith_rad;
  const double clearness = ((irradiance.dhi + irradiance.dni) / irradiance.dhi + zenith_term) / (1 + zenith_term);
  std::size_t bin = perez_bins.size() - 1;
  while (bin > 0 && clearness < perez_bins[bin].from_clearness) --bin;
  return perez_bins[bin];
}

}  // namespace

Irradiance complete_irradiance(double ghi, std::optional<double> dni, std::optional<double> dhi, const Sun& sun) {
  const double cos_zenith = std::max(0.0, sun.direction.up);
  if (dni) return {ghi, *dni, dhi.value_or(std::max(0.0, ghi - *dni * cos_zenith))};
  if (sun.zenith_deg > max_beam_zenith_deg) return {ghi, 0, ghi};
  const double clearness_index = ghi / (sun.extraterrestrial_w_m2 * std::max(cos_zenith, min_clearness_cosine));
  const double diffuse = dhi ? std::min(*dhi, ghi) : ghi * erbs_diffuse_fraction(clearness_index);
  // No beam is stronger on the ground than in space. Any excess, as from a clock that is off, counts as diffuse.
  const double beam = (ghi - diffuse) / cos_zenith;
  if (beam <= sun.extraterrestrial_w_m2) return {ghi, beam, diffuse};
  return {ghi, sun.extraterrestrial_w_m2, ghi - sun.extraterrestrial_w_m2 * cos_zenith};
}

Daylight perez_sky(const Irradiance& irradiance, const Sun& sun) {
  double circumsolar = 0;
  double horizon = 0;
  if (irradiance.dhi > 0 && sun.direction.up > 0) {
    const double zenith_rad = sun.zenith_deg * radians_per_degree;
    const double brightness = irradiance.dhi * relative_air_mass(sun) / sun.extraterrestrial_w_m2;
    const ClearnessBin& bin = clearness_bin(irradiance, zenith_rad);
    circumsolar = irradiance.dhi * std::max(0.0, bin.circumsolar.at(brightness, zenith_rad));
    horizon = irradiance.dhi * bin.horizon.at(brightness, zenith_rad);
  }
  const double direct = irradiance.dni + circumsolar / std::max(sun.direction.up, min_circumsolar_cosine);
  return {{direct * sun.direction.east, direct * sun.direction.north, direct * sun.direction.up},
          irradiance.dhi - circumsolar,
          horizon};
}

}  // namespace gridfront::detail::problems
