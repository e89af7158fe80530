#include "gridfront/algorithms/operators/crossover.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gridfront/algorithms/operators/crossover.cpp"
#include <hwy/foreach_target.h>
#include "gridfront/framework/simd/floats-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::algorithms::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

/// Genes that are to be crossed, gathered side by side. Each becomes `middle + reach * spread`, where `reach` goes from
/// the parents' middle to one of them. One draw decides which by its half, and the spread by the rest.
class CrossingTile {
 public:
  CrossingTile(const SearchSpace& space, std::span<const double> father, double index, std::span<double> child)
      : space_(space), father_(father), child_(child), order_(static_cast<float>(index + 1)) {}

  [[nodiscard]] bool is_full() const { return count_ == Lanes::capacity; }

  /// One in which the parents agree would not change.
  HWY_INLINE void offer(std::size_t gene) {
    genes_[count_] = gene;
    count_ += child_[gene] != father_[gene] ? 1 : 0;
  }

  /// The two powers would make one long chain of dependent instructions, so this goes through them in short loops.
  HWY_FLATTEN void cross(RandomStream& random) {
    const std::size_t count = std::exchange(count_, 0);
    gather(count);
    random.fill(std::span(draws_.values).first(count));
    const auto each = [&](const auto& stage) HWY_ATTR {
      for (std::size_t lane = 0; lane < count; lane += float_lane_count) work_.set(lane, stage(lane));
    };
    each([&](std::size_t lane)
             HWY_ATTR { return narrow(lane, [&](std::size_t i) HWY_ATTR { return share_of_room(i); }); });
    const FloatVec order = splat_float(order_);
    each([&](std::size_t lane) HWY_ATTR { return order * binary_logarithm(work_.at(lane)); });
    const FloatVec root = splat_float(1 / order_);
    each([&](std::size_t lane) HWY_ATTR {
      const FloatVec draw = narrow(lane, [&](std::size_t i) HWY_ATTR { return draws_.at(i); });
      const FloatVec share_in_bounds = draw * (splat_float(2) - power_of_two(work_.at(lane)));
      const auto contracts = share_in_bounds <= splat_float(1);
      exponents_.set(lane, hn::IfThenElse(contracts, root, hn::Neg(root)));
      return hn::IfThenElse(contracts, share_in_bounds, hn::Max(splat_float(2) - share_in_bounds, splat_float(1e-7F)));
    });
    each([&](std::size_t lane) HWY_ATTR { return exponents_.at(lane) * binary_logarithm(work_.at(lane)); });
    each([&](std::size_t lane) HWY_ATTR { return power_of_two(work_.at(lane)); });
    for (std::size_t i = 0; i < count; ++i) child_[genes_[i]] = middle_.values[i] + reach_.values[i] * work_.values[i];
  }

 private:
  void gather(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t gene = genes_[i];
      reach_.values[i] = 0.5 * (father_[gene] - child_[gene]);
      middle_.values[i] = child_[gene] + reach_.values[i];
      lower_.values[i] = space_.lower[gene];
      upper_.values[i] = space_.upper[gene];
    }
  }

  /// The reach over the way from the middle to the bound on that side.
  HWY_INLINE Vec share_of_room(std::size_t lane) {
    const Vec halves = draws_.at(lane) * splat(2);
    const Mask to_father = halves > splat(1);
    const Vec reach = hn::IfThenElse(to_father, reach_.at(lane), hn::Neg(reach_.at(lane)));
    reach_.set(lane, reach);
    draws_.set(lane, halves - hn::IfThenElseZero(to_father, splat(1)));
    const Vec bound = hn::IfThenElse(reach > zero(), upper_.at(lane), lower_.at(lane));
    return hn::Abs(reach) / (hn::Abs(bound - middle_.at(lane)) + splat(1e-300));
  }

  Lanes middle_;
  Lanes reach_;
  Lanes lower_;
  Lanes upper_;
  Lanes draws_;
  FloatLanes work_;
  FloatLanes exponents_;
  std::array<std::size_t, Lanes::capacity> genes_{};
  std::size_t count_ = 0;
  const SearchSpace& space_;
  std::span<const double> father_;
  std::span<double> child_;
  float order_;
};

/// `child` comes in as its mother. Each bit of a draw says whether one gene is crossed.
void cross_lanes(const SearchSpace& space, std::span<const double> father, double index, RandomStream& random,
                 std::span<double> child) {
  constexpr std::size_t bits = 32;
  CrossingTile tile(space, father, index, child);
  for (std::size_t first = 0; first < child.size(); first += bits) {
    for (std::size_t coins = random.index(std::size_t{1} << std::min(bits, child.size() - first)); coins != 0;
         coins &= coins - 1) {
      tile.offer(first + std::countr_zero(coins));
      if (tile.is_full()) tile.cross(random);
    }
  }
  tile.cross(random);
}

}  // namespace gridfront::detail::algorithms::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridfront::detail::algorithms {

HWY_EXPORT(cross_lanes);

}  // namespace gridfront::detail::algorithms

void gridfront::operators::simulated_binary_crossover(const SearchSpace& space, std::span<const double> mother,
                                                      std::span<const double> father, double distribution_index,
                                                      RandomStream& random, std::span<double> child) {
  using namespace detail::algorithms;
  if (mother.size() != space.size() || father.size() != space.size() || child.size() != space.size())
    throw std::invalid_argument("simulated_binary_crossover needs one value for each variable");
  std::ranges::copy(mother, child.begin());
  HWY_DYNAMIC_DISPATCH(cross_lanes)(space, father, distribution_index, random, child);
}
#endif
