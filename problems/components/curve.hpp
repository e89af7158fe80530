// Piecewise-linear functions, which the components use for power curves, flow curves and losses.
#pragma once

#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// A function that interpolates linearly between points of strictly rising x, and is constant beyond the end points.
class Curve {
 public:
  struct Point {
    double x = 0;
    double y = 0;
  };

  /// A line segment that starts at (x, y) and ends where the next piece starts.
  struct Piece {
    double x = 0;
    double y = 0;
    double slope = 0;
  };

  Curve() : Curve({Point{}}) {}
  explicit Curve(std::vector<Point> points);

  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] const Point& first() const { return points_.front(); }
  [[nodiscard]] const Point& last() const { return points_.back(); }
  /// Never empty: a curve with one point has one piece of slope 0.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  [[nodiscard]] double at(double x) const;
  /// The inverse function. The curve must be strictly rising.
  [[nodiscard]] Curve inverse() const;
  [[nodiscard]] Curve scaled(double y_factor) const;

 private:
  std::vector<Point> points_;
  std::vector<Piece> pieces_;
};

/// Declares a configuration value that is a list of [x, y] pairs, with no negative number.
[[nodiscard]] Option points_option();

/// Throws InputError unless x rises strictly. `x_name` is what the message calls x, such as "flow".
[[nodiscard]] Curve read_curve(const Config& points, std::string_view x_name);

}  // namespace gridfront::detail::problems
