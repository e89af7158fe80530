#include "gridfront/algorithms/operators/crossover.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/algorithms/operators/crossover.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/framework/simd/singles-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::HWY_NAMESPACE {

/// A crossed gene is `middle + reach * spread`, where `reach` goes from the parents' middle to one of them. One draw
/// decides three things: its half whether to cross, its quarter which parent, and the rest the spread.
///
/// The two powers would make one long chain of dependent instructions, so a tile goes through them in short loops.
class CrossingTile {
 public:
  CrossingTile(const SearchSpace& space, std::span<const double> mother, std::span<const double> father, double index)
      : space_(space), mother_(mother), father_(father), order_(static_cast<float>(index + 1)) {}

  /// `child` comes in holding a uniform draw for each variable.
  void cross(std::size_t first, std::span<double> child) {
    const std::size_t count = std::min(Lanes::capacity, child.size() - first);
    const auto each = [&](const auto& stage) HWY_ATTR {
      for (std::size_t lane = 0; lane < count; lane += single_count) work_.set(lane, stage(lane));
    };
    each([&](std::size_t lane)
             HWY_ATTR { return narrow(lane, [&](std::size_t i) HWY_ATTR { return share_of_room(first, i, child); }); });
    each([&](std::size_t lane) HWY_ATTR { return singles(order_) * binary_logarithm(work_.at(lane)); });
    each([&](std::size_t lane) HWY_ATTR {
      const Singles draw = narrow(lane, [&](std::size_t i) HWY_ATTR { return draws_.at(i); });
      const Singles share_in_bounds = draw * (singles(2) - power_of_two(work_.at(lane)));
      const auto contracts = share_in_bounds <= singles(1);
      exponents_.set(lane, hn::IfThenElse(contracts, singles(1 / order_), singles(-1 / order_)));
      return hn::IfThenElse(contracts, share_in_bounds, hn::Max(singles(2) - share_in_bounds, singles(1e-7F)));
    });
    each([&](std::size_t lane) HWY_ATTR { return exponents_.at(lane) * binary_logarithm(work_.at(lane)); });
    for (std::size_t lane = 0; lane < count; lane += single_count) {
      widen(power_of_two(work_.at(lane)), lane, [&](std::size_t i, Vec spread) HWY_ATTR {
        if (i < count) store(middle_.at(i) + reach_.at(i) * spread, child, first + i);
      });
    }
  }

 private:
  /// The reach over the way from the middle to the bound on that side. A gene that is not crossed has no reach, and its
  /// mother for a middle.
  HWY_INLINE Vec share_of_room(std::size_t first, std::size_t lane, std::span<const double> draws) {
    const std::size_t i = std::min(first + lane, draws.size());
    const Vec quarters = load(draws, i) * all(4);
    const Mask to_father = quarters > all(1);
    const Vec half = hn::IfThenElseZero(quarters < all(2), all(0.5) * (load(father_, i) - load(mother_, i)));
    const Vec middle = load(mother_, i) + half;
    const Vec reach = hn::IfThenElse(to_father, half, hn::Neg(half));
    middle_.set(lane, middle);
    reach_.set(lane, reach);
    draws_.set(lane, quarters - hn::IfThenElseZero(to_father, all(1)));
    const Vec bound = hn::IfThenElse(reach > zero(), load(space_.upper, i), load(space_.lower, i));
    return hn::Abs(reach) / (hn::Abs(bound - middle) + all(1e-300));
  }

  Lanes middle_;
  Lanes reach_;
  Lanes draws_;
  SingleLanes work_;
  SingleLanes exponents_;
  const SearchSpace& space_;
  std::span<const double> mother_;
  std::span<const double> father_;
  float order_;
};

void cross_lanes(const SearchSpace& space, std::span<const double> mother, std::span<const double> father, double index,
                 std::span<double> child) {
  CrossingTile tile(space, mother, father, index);
  for (std::size_t first = 0; first < child.size(); first += Lanes::capacity) tile.cross(first, child);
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
