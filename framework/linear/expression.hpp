// Linear expressions and constraints for a LinearModel. The operators let a constraint be written as on paper:
//
//     model.require("balance", grid_kw + discharge_kw - charge_kw == load_kw);
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace gridfront {

/// A handle to a variable, as returned by LinearModel::variable() or LinearModel::integer().
struct Var {
  std::uint32_t index = 0;
};

/// The coefficient `factor` times the variable with the given `index`.
struct Term {
  std::uint32_t index = 0;
  double factor = 0;
};

/// The sum of factor * values[index] over the terms.
[[nodiscard]] double sum_of(std::span<const Term> terms, std::span<const double> values);

/// A constant plus a sum of terms. Numbers and variables convert to an Expression implicitly. A variable may appear in
/// several terms.
struct Expression {
  std::vector<Term> terms;
  double constant = 0;

  Expression(double value = 0) : constant(value) {}
  Expression(Var variable) : terms{{variable.index, 1}} {}

  /// Evaluates the expression. `values` holds a value for each variable of the model.
  [[nodiscard]] double at(std::span<const double> values) const { return constant + sum_of(terms, values); }
  /// An equal expression with one term for each variable, sorted by index, and without terms whose factor is 0.
  [[nodiscard]] Expression merged() const;

  /// Adds factor * other in place. In a long sum, this avoids the copies that the operators make.
  Expression& add(double factor, const Expression& other);
  Expression& operator+=(const Expression& other) { return add(1, other); }
  Expression& operator-=(const Expression& other) { return add(-1, other); }
};

[[nodiscard]] Expression operator+(Expression left, const Expression& right);
[[nodiscard]] Expression operator-(Expression left, const Expression& right);
[[nodiscard]] Expression operator-(const Expression& expression);
[[nodiscard]] Expression operator*(double factor, const Expression& expression);
[[nodiscard]] Expression operator/(Expression expression, double divisor);

/// A linear constraint: `difference`, the left side minus the right, is at most, at least or equal to 0. The comparison
/// operators below build one, to be passed to LinearModel::require().
struct Relation {
  enum class Kind { at_most, at_least, equal };

  Expression difference;
  Kind kind = Kind::equal;
};

[[nodiscard]] Relation operator<=(Expression left, const Expression& right);
[[nodiscard]] Relation operator>=(Expression left, const Expression& right);
[[nodiscard]] Relation operator==(Expression left, const Expression& right);

}  // namespace gridfront
