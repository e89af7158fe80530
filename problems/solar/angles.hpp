// Trigonometry for the sun and for panels. The C library's functions differ in their last bits between processors.
// These use only + - * / and square roots, which IEEE 754 defines exactly, so they give the same bits everywhere.
#pragma once

#include <numbers>

namespace gridfront::detail::problems {

inline constexpr double radians_per_degree = std::numbers::pi / 180;

struct SineCosine {
  double sine = 0;
  double cosine = 1;
};

/// Accurate to about 1e-16, and exact at multiples of 90 degrees. The angle must be below 1e15 in size.
[[nodiscard]] SineCosine sine_cosine_deg(double angle_deg);

/// The angle from the x axis to the point (x, y), from -180 to 180 degrees, as atan2 defines it.
[[nodiscard]] double polar_angle_deg(double x, double y);

}  // namespace gridfront::detail::problems
