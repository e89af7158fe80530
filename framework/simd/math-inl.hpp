// Logarithm, exponential and power for SIMD vectors, with the same bits on every processor. They use only plain
// addition, multiplication and division, and are accurate to about 1e-15. The versions in the C library and in Highway
// use fused multiply-adds where the processor has them, so their last bits vary between machines.
//
// The bit manipulation relies on a double's 52 mantissa bits and its exponent bias of 1023. The include guard toggles
// because the file is compiled once for each instruction set; see lanes-inl.hpp.
#if defined(GRIDFRONT_SIMD_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_SIMD_MATH_INL
#undef GRIDFRONT_SIMD_MATH_INL
#else
#define GRIDFRONT_SIMD_MATH_INL
#endif

#include <bit>
#include <cstdint>
#include <numbers>

#include "gridfront/framework/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::HWY_NAMESPACE {

using BitsTag = hn::RebindToUnsigned<Tag>;

/// The natural logarithm of a positive, normal, finite x.
HWY_INLINE Vec logarithm(Vec x) {
  // Split x into 2^exponent times a mantissa between sqrt(1/2) and sqrt(2), where the series converges fastest.
  constexpr auto one_bits = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto root_half_bits = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  const auto bits = hn::BitCast(BitsTag{}, x);
  const auto biased_exponent = hn::ShiftRight<52>(bits + hn::Set(BitsTag{}, one_bits - root_half_bits));
  const Vec mantissa = hn::BitCast(Tag{}, bits - hn::ShiftLeft<52>(biased_exponent) + hn::Set(BitsTag{}, one_bits));
  // Placing an integer in the low bits of 2^52 and subtracting 2^52 converts it to a double.
  const Vec exponent = hn::Or(hn::BitCast(Tag{}, biased_exponent), splat(0x1p52)) - splat(0x1p52 + 1023);

  // ln(m) = 2 (s + s^3/3 + s^5/5 + ...) with s = (m - 1) / (m + 1).
  const Vec s = (mantissa - splat(1)) / (mantissa + splat(1));
  const Vec s_squared = s * s;
  Vec series = splat(2.0 / 19);
  HWY_UNROLL(9)
  for (int power = 17; power >= 1; power -= 2) series = series * s_squared + splat(2.0 / power);
  return exponent * splat(std::numbers::ln2) + s * series;
}

/// e^x, with x clamped to [-700, 700]. It writes x as k ln(2) + r for a whole k, and returns 2^k times the Taylor
/// series of e^r.
HWY_INLINE Vec exponential(Vec x) {
  constexpr double max_argument = 700;  // Keeps the result a normal double, which needs |x| below about 708.
  x = clamp(x, splat(-max_argument), splat(max_argument));
  // Adding this rounds to a whole number, and leaves that number with its exponent bias in the lowest bits.
  const Vec rounder = splat(0x1.8p52 + 1023);
  const Vec shifted = x * splat(std::numbers::log2e) + rounder;
  const Vec rest = x - (shifted - rounder) * splat(std::numbers::ln2);

  // Horner's rule. In each round `coefficient` becomes 1 / (power - 1)!, and the last two are set to exactly 1.
  double coefficient = 1.0 / 479001600;  // 1 / 12!
  Vec series = splat(coefficient);
  HWY_UNROLL(12)
  for (int power = 12; power >= 1; --power) {
    coefficient *= power;
    series = series * rest + splat(power > 2 ? coefficient : 1.0);
  }
  // Shifting the biased k into the exponent field gives 2^k.
  return series * hn::BitCast(Tag{}, hn::ShiftLeft<52>(hn::BitCast(BitsTag{}, shifted)));
}

/// base^exponent, for base >= 0. The base is clamped to [1e-300, 1e300].
HWY_INLINE Vec power(Vec base, Vec exponent) {
  // These keep the base normal and finite, as logarithm() requires.
  constexpr double min_base = 1e-300;
  constexpr double max_base = 1e300;
  return exponential(exponent * logarithm(clamp(base, splat(min_base), splat(max_base))));
}

}  // namespace gridfront::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
