#include "gridfront/framework/simd/math.hpp"

#include "gridfront/framework/simd/math-inl.hpp"

namespace gridfront::detail {

namespace lanes = HWY_NAMESPACE;

double portable_log(double x) {
  return lanes::hn::GetLane(lanes::logarithm(lanes::splat(x)));
}

double portable_pow(double base, double exponent) {
  if (base == 0 && exponent > 0) return 0;
  return lanes::hn::GetLane(lanes::power(lanes::splat(base), lanes::splat(exponent)));
}

}  // namespace gridfront::detail
