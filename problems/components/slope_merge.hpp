// An exact method for scheduling a single storage unit, which needs no linear programming solver. The dispatch problem
// uses it to compute bounds. A store's level is the energy or water that it holds:
//
//     level after a step = retention * level before + the step's change of level
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// Minimises the total cost of one store by dynamic programming, where each step's cost is a convex piecewise-linear
/// function of the change in the store's level.
///
/// The value function, the least cost of ending a step at each level, is then convex and piecewise linear too. It is
/// kept as a list of pieces sorted by slope. Adding a step is an infimal convolution, which merges that step's pieces
/// into the list. The lower bound on the level then cuts off the cheapest pieces, which every feasible schedule must
/// use. The upper bound cuts off the costliest pieces, which an optimal schedule never uses.
class SlopeMerge {
 public:
  /// `initial` is the first level, and `retention` the share of the level that self-discharge leaves after a step.
  SlopeMerge(double initial, double retention) : retention_(retention), reachable_{initial, initial} {}

  /// Appends a step. `cost_by_change` holds the breakpoints (change of level, cost) of a convex function, from left to
  /// right. `levels` bounds the level after the step, and must contain a reachable level.
  void add_step(std::span<const Curve::Point> cost_by_change, Range levels);

  /// Returns the optimal change of level in each step.
  [[nodiscard]] std::vector<double> finish() &&;

 private:
  /// A piece of the value function. Its true length, in level, is length * unit_, and its true slope is slope / unit_.
  struct Piece {
    double slope = 0;
    double length = 0;
    double change = 0;  ///< The length as a change of level in `step`, the step that the piece came from.
    std::size_t step = 0;
  };

  /// Multiplies `unit_` into the pieces and resets it to 1, before it can underflow.
  void rescale();
  /// Removes this much Piece::length from the cheap end, and adds it to the changes of the steps that it came from.
  void take_cheapest(double length);
  /// Discards this much Piece::length from the costly end.
  void drop_costliest(double length);

  double retention_;
  Range reachable_;  ///< The levels that are possible after the last step added.
  /// retention^n after n steps since the last rescale(). Self-discharge shortens and steepens all pieces by the same
  /// factor in each step, so keeping that factor here saves updating every piece.
  double unit_ = 1;
  std::vector<Piece> pieces_;  ///< Cheapest first, from `first_` on.
  std::size_t first_ = 0;
  std::vector<double> changes_;  ///< For each step, its lowest change of level plus the pieces taken so far.
};

}  // namespace gridfront::detail::problems
