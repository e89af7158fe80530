// Logarithmic search ranges. A user who does not know a size gives it a very wide range, in which nearly all uniform
// samples are far too large. For such a variable the algorithm searches a coordinate u in the variable's own range
// [lower, upper], and the search loop (driver.hpp) evaluates the physical value
//
//     x = lower + s * (exp(a * (u - lower) / (upper - lower)) - 1),   where a = log(1 + (upper - lower) / s)
//
// The mapping is nearly linear up to the typical size s, and logarithmic above it.
#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront::detail {

/// The capability of a problem to have some of its variables searched on a logarithmic scale.
class HasLogScales {
 public:
  virtual ~HasLogScales() = default;

  /// For each variable its typical size s, or 0 to search it as it is.
  [[nodiscard]] virtual std::vector<double> log_scales() const = 0;
};

/// Maps an algorithm's coordinates u to a problem's variables x. There is no inverse, because rounding loses
/// information: the algorithm is told its own coordinates, and all other code sees only x.
class LogScaleMapping {
 public:
  /// Throws std::invalid_argument unless the problem's log_scales(), if it has them, are one finite number of at least
  /// 0 for each variable.
  explicit LogScaleMapping(const Problem& problem);

  [[nodiscard]] bool is_identity() const { return axes_.empty(); }
  /// The indices of the variables that are mapped. Their coordinates are continuous, even for integer variables.
  [[nodiscard]] std::vector<std::size_t> mapped_variables() const;
  /// The coordinates must be within their bounds. Both bounds map to themselves exactly, and integers are rounded.
  [[nodiscard]] std::vector<double> to_physical(std::vector<double> coordinates) const;

 private:
  struct Axis {
    std::size_t index;
    Variable variable;
    double scale;

    [[nodiscard]] double to_physical(double coordinate) const;
  };

  std::vector<Axis> axes_;
};

}  // namespace gridfront::detail
