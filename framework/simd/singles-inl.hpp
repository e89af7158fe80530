// Lanes in single precision, twice as many to a vector. They are for choices, such as what to ask of a store, and never
// for accounts. Like doubles they round alike at every width.
#if defined(GRIDFRONT_SIMD_SINGLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_SIMD_SINGLES_INL
#undef GRIDFRONT_SIMD_SINGLES_INL
#else
#define GRIDFRONT_SIMD_SINGLES_INL
#endif

#include <bit>
#include <cstdint>
#include <numbers>

#include "gridfront/framework/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::HWY_NAMESPACE {

using SinglesTag = hn::CappedTag<float, 2 * lane_count>;
using Singles = hn::Vec<SinglesTag>;

inline constexpr std::size_t single_count = hn::MaxLanes(SinglesTag{});

HWY_INLINE Singles singles(float value) {
  return hn::Set(SinglesTag{}, value);
}

struct alignas(64) SingleLanes {
  [[nodiscard]] HWY_INLINE Singles at(std::size_t first) const { return hn::Load(SinglesTag{}, &values[first]); }
  HWY_INLINE void set(std::size_t first, Singles lanes) { hn::Store(lanes, SinglesTag{}, &values[first]); }

  std::array<float, Lanes::capacity> values{};
};

// The two that follow are made like those of math-inl.hpp, and are good to about 2e-7.

/// Anything below 1e-30 counts as that.
HWY_INLINE Singles binary_logarithm(Singles x) {
  const hn::RebindToUnsigned<SinglesTag> words;
  constexpr auto one_bits = std::bit_cast<std::uint32_t>(1.0F);
  constexpr auto root_half_bits = std::bit_cast<std::uint32_t>(std::numbers::sqrt2_v<float> / 2);
  const auto bits = hn::BitCast(words, hn::Max(x, singles(1e-30F)));
  const auto biased_exponent = hn::ShiftRight<23>(bits + hn::Set(words, one_bits - root_half_bits));
  const Singles mantissa =
      hn::BitCast(SinglesTag{}, bits - hn::ShiftLeft<23>(biased_exponent) + hn::Set(words, one_bits));
  const Singles exponent =
      hn::Or(hn::BitCast(SinglesTag{}, biased_exponent), singles(0x1p23F)) - singles(0x1p23F + 127);

  constexpr float twice = 2 * std::numbers::log2e_v<float>;
  const Singles s = (mantissa - singles(1)) / (mantissa + singles(1));
  const Singles s2 = s * s;
  return exponent +
         s * ((singles(twice) + s2 * singles(twice / 3)) + (s2 * s2) * (singles(twice / 5) + s2 * singles(twice / 7)));
}

/// For x up to 100; anything below -100 counts as that.
HWY_INLINE Singles power_of_two(Singles x) {
  const hn::RebindToUnsigned<SinglesTag> words;
  x = hn::Max(x, singles(-100));
  const Singles rounder = singles(0x1.8p23F + 127);
  const Singles shifted = x + rounder;
  const Singles r = (x - (shifted - rounder)) * singles(std::numbers::ln2_v<float>);
  const Singles r2 = r * r;
  const Singles series = ((singles(1) + r) + r2 * (singles(1.0F / 2) + r * singles(1.0F / 6))) +
                         (r2 * r2) * ((singles(1.0F / 24) + r * singles(1.0F / 120)) + r2 * singles(1.0F / 720));
  return series * hn::BitCast(SinglesTag{}, hn::ShiftLeft<23>(hn::BitCast(words, shifted)));
}

#if HWY_TARGET == HWY_SCALAR

template <class Doubles>
HWY_INLINE Singles narrow(std::size_t first, const Doubles& doubles_at) {
  return singles(static_cast<float>(hn::GetLane(doubles_at(first))));
}

template <class Use>
HWY_INLINE void widen(Singles values, std::size_t first, const Use& use) {
  use(first, all(hn::GetLane(values)));
}

#else

/// `doubles_at` gives the vector that starts at a lane.
template <class Doubles>
HWY_INLINE Singles narrow(std::size_t first, const Doubles& doubles_at) {
  const hn::Half<SinglesTag> half;
  return hn::Combine(SinglesTag{}, hn::DemoteTo(half, doubles_at(first + lane_count)),
                     hn::DemoteTo(half, doubles_at(first)));
}

/// Calls `use` with each vector of doubles, and the lane at which it starts.
template <class Use>
HWY_INLINE void widen(Singles values, std::size_t first, const Use& use) {
  const hn::Half<SinglesTag> half;
  use(first, hn::PromoteTo(Tag{}, hn::LowerHalf(half, values)));
  use(first + lane_count, hn::PromoteTo(Tag{}, hn::UpperHalf(half, values)));
}

#endif

}  // namespace gridfront::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
