// Piecewise-linear curves, such as fuel use against power, for a LinearModel.
#pragma once

#include <string_view>
#include <vector>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront {

/// A breakpoint of a piecewise-linear curve.
struct Knot {
  double x = 0;
  double y = 0;
  bool joins_previous = true;  ///< False if the curve has a gap, not a segment, between the previous knot and this one.
  int part = 0;                ///< A label for a group of knots, such as those for charging; see Piecewise::x_in().
};

/// A point (x, y) that is constrained to lie on a piecewise-linear curve, which may be non-convex and have gaps.
///
/// This is the convex-combination (lambda) formulation. Each knot has a weight, the weights sum to 1, and only one knot
/// or two joined neighbours may have a weight above 0. The LP relaxation is therefore the curve's convex hull.
///
///     const Piecewise fuel(model, "fuel", {{0, 0}, {20, 70, false}, {50, 130}, {80, 230}});  // Off, or 20 to 80 kW.
///     model.require("demand", fuel.x() >= 35);
class Piecewise {
 public:
  /// Adds the weights and their constraints to the model's current stage. The knots are in order along the curve.
  /// Throws std::invalid_argument if there are none.
  Piecewise(LinearModel& model, std::string_view name, std::vector<Knot> knots);

  /// The point's coordinates, for use in constraints and objectives.
  [[nodiscard]] Expression x() const;
  [[nodiscard]] Expression y() const;

  /// The sum of weight * x over the knots of one part. It equals x() while the point is in that part, and 0 while the
  /// point is in another.
  [[nodiscard]] Expression x_in(int part) const;
  /// The total weight of one part's knots: 1 while the point is in that part, and 0 while it is in another.
  [[nodiscard]] Expression weight_of(int part) const;

 private:
  /// The sum over the knots of weight * value_of(knot).
  template <class Value>
  [[nodiscard]] Expression mix(Value value_of) const;

  std::vector<Knot> knots_;
  std::vector<Expression> weights_;
};

}  // namespace gridfront
