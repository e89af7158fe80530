// Replacements for std::log and std::pow that give the same bits on every processor. Use them wherever the value can
// reach a result, so that runs repeat exactly on other machines.
#pragma once

namespace gridfront::detail {

/// The natural logarithm of a positive, normal, finite x.
[[nodiscard]] double portable_log(double x);

/// base^exponent, for base >= 0 and results between about 1e-300 and 1e300. A base of 0 with a positive exponent gives
/// exactly 0.
[[nodiscard]] double portable_pow(double base, double exponent);

}  // namespace gridfront::detail
