#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace gridfront {

/// A variable of a LinearModel.
struct Var {
  std::uint32_t index = 0;
};

struct Term {
  std::uint32_t index = 0;
  double factor = 0;
};

[[nodiscard]] double sum_of(std::span<const Term> terms, std::span<const double> values);

/// A constant plus multiples of variables. Numbers and variables convert to it, so equations read as they are written.
struct Expression {
  std::vector<Term> terms;
  double constant = 0;

  Expression(double value = 0) : constant(value) {}
  Expression(Var variable) : terms{{variable.index, 1}} {}

  /// `values` has one for each variable of the model.
  [[nodiscard]] double at(std::span<const double> values) const { return constant + sum_of(terms, values); }
  /// The same with each variable once, in order, and no factor of 0.
  [[nodiscard]] Expression merged() const;

  Expression& add(double factor, const Expression& other);
  Expression& operator+=(const Expression& other) { return add(1, other); }
  Expression& operator-=(const Expression& other) { return add(-1, other); }
};

[[nodiscard]] Expression operator+(Expression left, const Expression& right);
[[nodiscard]] Expression operator-(Expression left, const Expression& right);
[[nodiscard]] Expression operator-(const Expression& expression);
[[nodiscard]] Expression operator*(double factor, const Expression& expression);
[[nodiscard]] Expression operator/(Expression expression, double divisor);

/// `difference` compared with 0.
struct Relation {
  enum class Kind { at_most, at_least, equal };

  Expression difference;
  Kind kind = Kind::equal;
};

[[nodiscard]] Relation operator<=(Expression left, const Expression& right);
[[nodiscard]] Relation operator>=(Expression left, const Expression& right);
[[nodiscard]] Relation operator==(Expression left, const Expression& right);

}  // namespace gridfront
