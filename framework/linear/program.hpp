#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "gridfront/framework/linear/expression.hpp"

namespace gridfront {

struct Interval {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  /// The least that `factor` times a value of the interval can be.
  [[nodiscard]] double least_times(double factor) const {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower : upper);
  }
};

/// Lists of terms in one block of memory.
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
  std::vector<std::size_t> ends_;
};

/// A mixed-integer programme as a solver takes it: minimise the sum of cost times value, with each column and each
/// row's sum within its bounds. Columns have finite bounds, and a row names a column at most once.
struct Program {
  struct Column {
    Interval bounds;
    double cost = 0;
    bool integer = false;
  };

  std::vector<Column> columns;
  TermLists rows;
  std::vector<Interval> row_bounds;

  /// The expression's terms are by column.
  void add_row(const Expression& expression, Interval bounds);
  [[nodiscard]] double cost_of(std::span<const double> values) const;
};

/// Each column's cost less what the rows' `prices` pay for it.
[[nodiscard]] std::vector<double> reduced_costs(const Program& program, std::span<const double> prices);

/// A cost that no solution goes below, by weak duality. It holds for any `prices` at all, one a row, so a solver's
/// inaccuracy can loosen it but cannot make it wrong. At the optimal duals it is the relaxation's optimum.
[[nodiscard]] double dual_bound(const Program& program, std::span<const double> prices);

/// The prices with 0 for any that is not finite or that presses on a side where its row has no bound.
[[nodiscard]] std::vector<double> usable_duals(const Program& program, std::vector<double> prices);

/// The name of usable_duals() in release 1.0.
[[nodiscard]] inline std::vector<double> usable_prices(const Program& program, std::vector<double> prices) {
  return usable_duals(program, std::move(prices));
}

}  // namespace gridfront
