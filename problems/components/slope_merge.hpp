#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// The cheapest way to run one store whose cost in each step is convex and piecewise linear in its change of level.
///
/// The least cost of ending a step at each level is then convex too, and is kept as pieces in the order of their
/// slopes. A step merges its own pieces in. Those that the floor cuts off are needed whatever follows, and those that
/// the ceiling cuts off never are.
class SlopeMerge {
 public:
  SlopeMerge(double initial, double retention) : retention_(retention), reachable_{initial, initial} {}

  /// The corners rise in their change of level and in slope. Some of `levels` must be reachable.
  void add_step(std::span<const Curve::Point> cost_by_change, Range levels);

  /// The best change of level in each step.
  [[nodiscard]] std::vector<double> finish() &&;

 private:
  /// Slope and length are in units of level that shrink with self-discharge, so that neither changes as time passes.
  struct Piece {
    double slope = 0;
    double length = 0;
    double change = 0;  ///< The length in its own step.
    std::size_t step = 0;
  };

  void rescale();
  void take_cheapest(double length);
  void drop_dearest(double length);

  double retention_;
  Range reachable_;
  double unit_ = 1;
  std::vector<Piece> pieces_;  ///< Cheapest first, from `first_` on.
  std::size_t first_ = 0;
  std::vector<double> changes_;
};

}  // namespace gridfront::detail::problems
