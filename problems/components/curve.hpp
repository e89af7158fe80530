#pragma once

#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// Straight lines between points of rising x; beyond the ends, the end values.
class Curve {
 public:
  struct Point {
    double x = 0;
    double y = 0;
  };

  /// A line that holds from its point up to the next one's.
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
  /// Never empty: a lone point has a flat one.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  [[nodiscard]] double at(double x) const;
  /// x by y, for a curve that rises.
  [[nodiscard]] Curve inverse() const;
  [[nodiscard]] Curve scaled(double y_factor) const;

 private:
  std::vector<Point> points_;
  std::vector<Piece> pieces_;
};

/// Declares a list of [x, y] pairs, none negative.
[[nodiscard]] Option points_option();

/// Throws InputError unless each x is above the last; `x_name` says what it is.
[[nodiscard]] Curve read_curve(const Config& points, std::string_view x_name);

}  // namespace gridfront::detail::problems
