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

/// Collects the genes (variables) that are to be crossed, and crosses them together in SIMD lanes.
///
/// Each becomes middle + half_gap * beta, where half_gap runs from the parents' middle to one of them. With n as the
/// distribution index, u as a uniform draw and beta_max as the spread factor that would reach the variable's bound:
///
///     a = u * (2 - beta_max^-(n + 1))
///     beta = a^(1 / (n + 1)) if a <= 1, and otherwise (2 - a)^(-1 / (n + 1))
///
/// One random number serves twice: the half of [0, 1) that it is in picks the parent, and its place in that half is u.
class CrossoverBatch {
 public:
  CrossoverBatch(const SearchSpace& space, std::span<const double> father, double index, std::span<double> child)
      : space_(space), father_(father), child_(child), index_plus_one_(static_cast<float>(index + 1)) {}

  [[nodiscard]] bool is_full() const { return count_ == Lanes::capacity; }

  /// Adds a gene, unless the parents agree in it, since crossing would not change it.
  HWY_INLINE void add(std::size_t gene) {
    genes_[count_] = gene;
    count_ += child_[gene] != father_[gene] ? 1 : 0;
  }

  /// Crosses the collected genes and empties the batch. The two powers would make one long chain of dependent
  /// instructions, so the formula is evaluated in several short loops.
  HWY_FLATTEN void cross(RandomStream& random) {
    constexpr float min_base = 1e-7F;  // About a float's rounding error, which could otherwise make 2 - a zero.
    const std::size_t count = std::exchange(count_, 0);
    gather(count);
    random.fill(std::span(draws_.values).first(count));
    const auto each = [&](const auto& stage) HWY_ATTR {
      for (std::size_t lane = 0; lane < count; lane += float_lane_count) work_.set(lane, stage(lane));
    };
    each([&](std::size_t lane)
             HWY_ATTR { return narrow(lane, [&](std::size_t i) HWY_ATTR { return inverse_max_spread(i); }); });
    const FloatVec index_plus_one = splat_float(index_plus_one_);
    each([&](std::size_t lane) HWY_ATTR { return index_plus_one * binary_logarithm(work_.at(lane)); });
    const FloatVec root = splat_float(1 / index_plus_one_);
    each([&](std::size_t lane) HWY_ATTR {
      const FloatVec draw = narrow(lane, [&](std::size_t i) HWY_ATTR { return draws_.at(i); });
      const FloatVec scaled_draw = draw * (splat_float(2) - power_of_two(work_.at(lane)));
      const auto contracts = scaled_draw <= splat_float(1);
      exponents_.set(lane, hn::IfThenElse(contracts, root, hn::Neg(root)));
      return hn::IfThenElse(contracts, scaled_draw, hn::Max(splat_float(2) - scaled_draw, splat_float(min_base)));
    });
    each([&](std::size_t lane) HWY_ATTR { return exponents_.at(lane) * binary_logarithm(work_.at(lane)); });
    each([&](std::size_t lane) HWY_ATTR { return power_of_two(work_.at(lane)); });
    for (std::size_t i = 0; i < count; ++i)
      child_[genes_[i]] = middle_.values[i] + half_gap_.values[i] * work_.values[i];
  }

 private:
  void gather(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t gene = genes_[i];
      half_gap_.values[i] = 0.5 * (father_[gene] - child_[gene]);
      middle_.values[i] = child_[gene] + half_gap_.values[i];
      lower_.values[i] = space_.lower[gene];
      upper_.values[i] = space_.upper[gene];
    }
  }

  /// Picks each gene's parent, and returns 1 / beta_max: the half gap over the distance from the middle to the bound on
  /// that parent's side.
  HWY_INLINE Vec inverse_max_spread(std::size_t lane) {
    constexpr double min_distance = 1e-300;  // Avoids dividing by 0.
    const Vec halves = draws_.at(lane) * splat(2);
    const Mask to_father = halves > splat(1);
    const Vec half_gap = hn::IfThenElse(to_father, half_gap_.at(lane), hn::Neg(half_gap_.at(lane)));
    half_gap_.set(lane, half_gap);
    draws_.set(lane, halves - hn::IfThenElseZero(to_father, splat(1)));
    const Vec bound = hn::IfThenElse(half_gap > zero(), upper_.at(lane), lower_.at(lane));
    return hn::Abs(half_gap) / (hn::Abs(bound - middle_.at(lane)) + splat(min_distance));
  }

  Lanes middle_;
  Lanes half_gap_;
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
  float index_plus_one_;
};

/// `child` must start as a copy of the mother. Each bit of a random integer decides whether one gene is crossed.
void cross_lanes(const SearchSpace& space, std::span<const double> father, double index, RandomStream& random,
                 std::span<double> child) {
  constexpr std::size_t bits = 32;
  CrossoverBatch batch(space, father, index, child);
  for (std::size_t first = 0; first < child.size(); first += bits) {
    for (std::size_t crossed_bits = random.index(std::size_t{1} << std::min(bits, child.size() - first));
         crossed_bits != 0; crossed_bits &= crossed_bits - 1) {
      batch.add(first + std::countr_zero(crossed_bits));
      if (batch.is_full()) batch.cross(random);
    }
  }
  batch.cross(random);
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
