#include "gridfront/framework/simd/math.hpp"

#include "gridfront/framework/simd/math-inl.hpp"

namespace gridfront {

namespace lanes = HWY_NAMESPACE;

double portable_log(double x) {
  return lanes::hn::GetLane(lanes::logarithm(lanes::all(x)));
}

double portable_pow(double base, double exponent) {
  if (base == 0 && exponent > 0) return 0;
  return lanes::hn::GetLane(lanes::power(lanes::all(base), lanes::all(exponent)));
}

}  // namespace gridfront
