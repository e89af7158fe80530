// Lanes in single precision, twice as many to a vector. They are for choices, such as what to ask of a store, and never
// for accounts. Like doubles they round alike at every width.
#if defined(GRIDFRONT_SIMD_FLOATS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_SIMD_FLOATS_INL
#undef GRIDFRONT_SIMD_FLOATS_INL
#else
#define GRIDFRONT_SIMD_FLOATS_INL
#endif

#include <bit>
#include <cstdint>
#include <numbers>

#include "gridfront/framework/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::HWY_NAMESPACE {

using FloatTag = hn::CappedTag<float, 2 * lane_count>;
using FloatVec = hn::Vec<FloatTag>;

inline constexpr std::size_t float_lane_count = hn::MaxLanes(FloatTag{});

HWY_INLINE FloatVec splat_float(float value) {
  return hn::Set(FloatTag{}, value);
}

struct alignas(64) FloatLanes {
  [[nodiscard]] HWY_INLINE FloatVec at(std::size_t first) const { return hn::Load(FloatTag{}, &values[first]); }
  HWY_INLINE void set(std::size_t first, FloatVec lanes) { hn::Store(lanes, FloatTag{}, &values[first]); }

  std::array<float, Lanes::capacity> values{};
};

// The two that follow are made like those of math-inl.hpp, and are good to about 2e-7.

/// Anything below 1e-30 counts as that.
HWY_INLINE FloatVec binary_logarithm(FloatVec x) {
  const hn::RebindToUnsigned<FloatTag> words;
  constexpr auto one_bits = std::bit_cast<std::uint32_t>(1.0F);
  constexpr auto root_half_bits = std::bit_cast<std::uint32_t>(std::numbers::sqrt2_v<float> / 2);
  const auto bits = hn::BitCast(words, hn::Max(x, splat_float(1e-30F)));
  const auto biased_exponent = hn::ShiftRight<23>(bits + hn::Set(words, one_bits - root_half_bits));
  const FloatVec mantissa =
      hn::BitCast(FloatTag{}, bits - hn::ShiftLeft<23>(biased_exponent) + hn::Set(words, one_bits));
  const FloatVec exponent =
      hn::Or(hn::BitCast(FloatTag{}, biased_exponent), splat_float(0x1p23F)) - splat_float(0x1p23F + 127);

  constexpr float twice = 2 * std::numbers::log2e_v<float>;
  const FloatVec s = (mantissa - splat_float(1)) / (mantissa + splat_float(1));
  const FloatVec s2 = s * s;
  return exponent + s * ((splat_float(twice) + s2 * splat_float(twice / 3)) +
                         (s2 * s2) * (splat_float(twice / 5) + s2 * splat_float(twice / 7)));
}

/// For x up to 100; anything below -100 counts as that.
HWY_INLINE FloatVec power_of_two(FloatVec x) {
  const hn::RebindToUnsigned<FloatTag> words;
  x = hn::Max(x, splat_float(-100));
  const FloatVec rounder = splat_float(0x1.8p23F + 127);
  const FloatVec shifted = x + rounder;
  const FloatVec r = (x - (shifted - rounder)) * splat_float(std::numbers::ln2_v<float>);
  const FloatVec r2 = r * r;
  const FloatVec series =
      ((splat_float(1) + r) + r2 * (splat_float(1.0F / 2) + r * splat_float(1.0F / 6))) +
      (r2 * r2) * ((splat_float(1.0F / 24) + r * splat_float(1.0F / 120)) + r2 * splat_float(1.0F / 720));
  return series * hn::BitCast(FloatTag{}, hn::ShiftLeft<23>(hn::BitCast(words, shifted)));
}

#if HWY_TARGET == HWY_SCALAR

template <class Doubles>
HWY_INLINE FloatVec narrow(std::size_t first, const Doubles& doubles_at) {
  return splat_float(static_cast<float>(hn::GetLane(doubles_at(first))));
}

template <class Use>
HWY_INLINE void widen(FloatVec values, std::size_t first, const Use& use) {
  use(first, splat(hn::GetLane(values)));
}

#else

/// `doubles_at` gives the vector that starts at a lane.
template <class Doubles>
HWY_INLINE FloatVec narrow(std::size_t first, const Doubles& doubles_at) {
  const hn::Half<FloatTag> half;
  return hn::Combine(FloatTag{}, hn::DemoteTo(half, doubles_at(first + lane_count)),
                     hn::DemoteTo(half, doubles_at(first)));
}

/// Calls `use` with each vector of doubles, and the lane at which it starts.
template <class Use>
HWY_INLINE void widen(FloatVec values, std::size_t first, const Use& use) {
  const hn::Half<FloatTag> half;
  use(first, hn::PromoteTo(Tag{}, hn::LowerHalf(half, values)));
  use(first + lane_count, hn::PromoteTo(Tag{}, hn::UpperHalf(half, values)));
}

#endif

}  // namespace gridfront::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
