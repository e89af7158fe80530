// The combined heat and power (CHP) component: its feasible operating region and its fuel curve. E is the electric
// output and H the heat output, both in kW.
#pragma once

#include <vector>

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// The outputs at which a CHP unit can run: a convex polygon in the (E, H) plane.
class ChpRegion {
 public:
  /// The half-plane electric * E + heat * H <= limit. The normal (electric, heat) has length 1.
  struct Edge {
    double electric = 0;
    double heat = 0;
    double limit = 0;
  };

  /// Throws InputError unless `corners` lists a convex polygon's corners in order, clockwise or anticlockwise.
  explicit ChpRegion(const Config& corners);

  /// The corners, with x = E and y = H.
  [[nodiscard]] const std::vector<Curve::Point>& corners() const { return corners_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  /// The least and the greatest E in the polygon. heat_kw() gives those of H.
  [[nodiscard]] Range electric_kw() const { return electric_kw_; }
  [[nodiscard]] Range heat_kw() const { return heat_kw_; }

 private:
  std::vector<Curve::Point> corners_;  ///< Anticlockwise.
  std::vector<Edge> edges_;
  Range electric_kw_;
  Range heat_kw_;
};

/// The fuel input of a running unit, in kW: the convex quadratic a E^2 + b E + c + d H^2 + e H + f E H.
struct ChpFuel {
  double a = 0;
  double b = 0;
  double c = 0;
  double d = 0;
  double e = 0;
  double f = 0;

  [[nodiscard]] double at(double electric_kw, double heat_kw) const {
    return (a * electric_kw + b + f * heat_kw) * electric_kw + (d * heat_kw + e) * heat_kw + c;
  }
};

/// Declares the configuration keys `corners` and `fuel`.
[[nodiscard]] std::vector<Option> chp_keys();
/// Throws InputError if the curve is not convex, or gives implausibly little fuel at a corner of the region.
[[nodiscard]] ChpFuel read_chp_fuel(const Config& fuel, const ChpRegion& region);

}  // namespace gridfront::detail::problems
