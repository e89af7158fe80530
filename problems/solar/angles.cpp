#include "gridfront/problems/solar/angles.hpp"

#include <cmath>
#include <cstdint>

namespace gridfront::detail::problems {

SineCosine sine_cosine_deg(double angle_deg) {
  // Splits the angle into whole quarter turns and a rest of at most 45 degrees.
  const auto quarters = static_cast<std::int64_t>(angle_deg / 90 + (angle_deg < 0 ? -0.5 : 0.5));
  const double x = (angle_deg - 90 * static_cast<double>(quarters)) * radians_per_degree;
  // Taylor series by Horner's rule. At 45 degrees, the first term that is left out is below 1e-17.
  constexpr int highest_cosine_power = 16;
  double sine = 1;
  double cosine = 1;
  for (int power = highest_cosine_power; power > 0; power -= 2) {
    sine = 1 - sine * x * x / (power * (power + 1));
    cosine = 1 - cosine * x * x / (power * (power - 1));
  }
  sine *= x;
  switch ((quarters % 4 + 4) % 4) {
    case 0:
      return {sine, cosine};
    case 1:
      return {cosine, -sine};
    case 2:
      return {-sine, -cosine};
    default:
      return {-cosine, sine};
  }
}

double polar_angle_deg(double x, double y) {
  if (x < 0) return (y < 0 ? -180 : 180) - polar_angle_deg(-x, y);
  if (y == 0) return 0;
  // Moving the point to the right by its distance from the origin halves its angle. That leaves at most 11.25 degrees.
  constexpr int halvings = 3;
  for (int i = 0; i < halvings; ++i) x += std::sqrt(x * x + y * y);
  // The Taylor series of the arc tangent. The first term that is left out is below 1e-17.
  constexpr int highest_power = 21;
  const double tangent = y / x;
  double sum = 0;
  for (int power = highest_power; power > 0; power -= 2) sum = 1.0 / power - sum * tangent * tangent;
  return (1 << halvings) * tangent * sum / radians_per_degree;
}

}  // namespace gridfront::detail::problems
