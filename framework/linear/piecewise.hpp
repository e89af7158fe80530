#pragma once

#include <string_view>
#include <vector>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront {

/// A corner of a piecewise-linear curve.
struct Knot {
  double x = 0;
  double y = 0;
  bool joins_previous = true;  ///< Otherwise the curve has a gap before it.
  int part = 0;                ///< Groups knots, as into charging and discharging.
};

/// A point on a curve, which need not be convex or unbroken. It is a mix of the knots, so the relaxation is the curve's
/// convex hull.
///
///     const Piecewise fuel(model, "fuel", {{0, 0}, {20, 70, false}, {50, 130}, {80, 230}});  // Off, or 20 to 80 kW.
///     model.require("demand", fuel.x() >= 35);
class Piecewise {
 public:
  /// Throws std::invalid_argument without knots.
  Piecewise(LinearModel& model, std::string_view name, std::vector<Knot> knots);

  [[nodiscard]] Expression x() const;
  [[nodiscard]] Expression y() const;

  /// What the knots of one part add to x(), and their weight in the mix: 1 if the point is among them.
  [[nodiscard]] Expression x_in(int part) const;
  [[nodiscard]] Expression weight_of(int part) const;

 private:
  template <class Value>
  [[nodiscard]] Expression mix(Value value_of) const;

  std::vector<Knot> knots_;
  std::vector<Expression> weights_;
};

}  // namespace gridfront
