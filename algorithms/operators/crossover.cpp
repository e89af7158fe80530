#include "gridfront/algorithms/operators/crossover.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/algorithms/operators/crossover.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/framework/simd/math-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::HWY_NAMESPACE {

/// `child` comes in holding a uniform draw for each variable.
void cross_lanes(const SearchSpace& space, std::span<const double> mother, std::span<const double> father, double index,
                 std::span<double> child) {
  for (std::size_t i = 0; i < child.size(); i += lane_count) {
    const Vec inherited = load(mother, i);
    const Vec low = hn::Min(inherited, load(father, i));
    const Vec high = hn::Max(inherited, load(father, i));

    // One draw decides three things: its half whether to cross, its quarter which side, and the rest how far.
    const Vec quarters = load(child, i) * all(4);
    const Mask crosses = hn::And(quarters < all(2), low < high);
    const Mask upwards = quarters > all(1);
    const Vec draw = hn::IfThenElse(crosses, quarters - hn::IfThenElseZero(upwards, all(1)), all(0.5));
    const Vec gap = hn::IfThenElse(crosses, high - low, all(1));

    const Vec room = hn::IfThenElse(upwards, load(space.upper, i) - high, low - load(space.lower, i));
    const Vec share_in_bounds = draw * (all(2) - power(all(1) + all(2) * room / gap, all(-index - 1)));
    const Mask contracts = share_in_bounds <= all(1);
    const Vec spread = power(hn::IfThenElse(contracts, share_in_bounds, all(2) - share_in_bounds),
                             hn::IfThenElse(contracts, all(1 / (index + 1)), all(-1 / (index + 1))));
    const Vec crossed = all(0.5) * (low + high + hn::IfThenElse(upwards, spread, hn::Neg(spread)) * gap);
    store(hn::IfThenElse(crosses, crossed, inherited), child, i);
  }
}

}  // namespace gridfront::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront {

HWY_EXPORT(cross_lanes);

void cross(const SearchSpace& space, std::span<const double> mother, std::span<const double> father, double index,
           RandomStream& random, std::span<double> child) {
  random.fill(child);
  HWY_DYNAMIC_DISPATCH(cross_lanes)(space, mother, father, index, child);
}

}  // namespace gridfront
#endif
