#pragma once

namespace gridfront::detail {

// Unlike std::log and std::pow, these give the same bits on every processor.

/// For positive, normal, finite x.
[[nodiscard]] double portable_log(double x);

/// For base >= 0, with results between about 1e-300 and 1e300.
[[nodiscard]] double portable_pow(double base, double exponent);

}  // namespace gridfront::detail
