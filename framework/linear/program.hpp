// A mixed-integer linear programme in the matrix form that a Solver receives, and lower bounds from its duals. A column
// is a variable and a row is a constraint. There is one dual value for each row.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "gridfront/framework/linear/expression.hpp"

namespace gridfront {

/// The closed interval [lower, upper].
struct Interval {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  /// The minimum of factor * x over the interval. It is 0 for a factor of 0, even if the interval is infinite.
  [[nodiscard]] double least_times(double factor) const {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower : upper);
  }
};

/// A sparse matrix in compressed-row form: a list of terms for each row, all in one block of memory.
class TermLists {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::span<const Term> operator[](std::size_t list) const {
    const std::size_t first = list == 0 ? 0 : ends_[list - 1];
    return {terms_.data() + first, ends_[list] - first};
  }

  void push_back(std::span<const Term> terms) {
    terms_.insert(terms_.end(), terms.begin(), terms.end());
    ends_.push_back(terms_.size());
  }

 private:
  std::vector<Term> terms_;
  std::vector<std::size_t> ends_;  ///< For each row, the index in `terms_` just past its last term.
};

/// The problem: minimise the sum of cost * value over the columns, with each column's value and each row's sum within
/// its bounds. Columns have finite bounds, whereas a row's may be infinite. A row names each column at most once.
struct Program {
  struct Column {
    Interval bounds;
    double cost = 0;
    bool integer = false;
  };

  std::vector<Column> columns;
  TermLists rows;
  std::vector<Interval> row_bounds;  ///< One for each row.

  /// Adds the constraint that `expression` lies within `bounds`. The indices of its terms are column numbers.
  void add_row(const Expression& expression, Interval bounds);
  /// The objective's value, given a value for each column.
  [[nodiscard]] double cost_of(std::span<const double> values) const;
};

/// The reduced cost of each column, c - A'y, for the costs c, the matrix A and the duals y.
[[nodiscard]] std::vector<double> reduced_costs(const Program& program, std::span<const double> duals);

/// A lower bound on the cost of every solution, by weak duality: the minimum of y'r + (c - A'y)'x over all row sums r
/// and column values x within their bounds. It holds for any duals y, so a solver's inaccuracy can loosen it but cannot
/// make it wrong. At the optimal duals it equals the optimum of the LP relaxation.
[[nodiscard]] double dual_bound(const Program& program, std::span<const double> duals);

/// Returns one dual for each row, with 0 in place of any that would make dual_bound() infinite or NaN: one that is
/// missing or not finite, or whose sign refers to a side on which its row has no bound.
[[nodiscard]] std::vector<double> usable_duals(const Program& program, std::vector<double> duals);

/// The name of usable_duals() in release 1.0.
[[nodiscard]] inline std::vector<double> usable_prices(const Program& program, std::vector<double> duals) {
  return usable_duals(program, std::move(duals));
}

}  // namespace gridfront
