#include "gridfront/framework/linear/expression.hpp"

#include <algorithm>

namespace gridfront {

double sum_of(std::span<const Term> terms, std::span<const double> values) {
  double sum = 0;
  for (const Term& term : terms) sum += term.factor * values[term.index];
  return sum;
}

Expression Expression::merged() const {
  Expression result = *this;
  std::vector<Term>& sorted = result.terms;
  if (!std::ranges::is_sorted(sorted, {}, &Term::index)) std::ranges::stable_sort(sorted, {}, &Term::index);
  std::size_t kept = 0;
  for (const Term term : sorted) {
    if (kept > 0 && sorted[kept - 1].index == term.index) {
      sorted[kept - 1].factor += term.factor;
    } else {
      sorted[kept++] = term;
    }
  }
  sorted.resize(kept);
  std::erase_if(sorted, [](const Term& term) { return term.factor == 0; });
  return result;
}

Expression& Expression::add(double factor, const Expression& other) {
  if (factor == 0) return *this;
  if (&other == this) return add(factor, Expression(other));
  for (const Term& term : other.terms) terms.push_back({term.index, factor * term.factor});
  constant += factor * other.constant;
  return *this;
}

Expression operator+(Expression left, const Expression& right) {
  left += right;
  return left;
}

Expression operator-(Expression left, const Expression& right) {
  left -= right;
  return left;
}

Expression operator-(const Expression& expression) {
  return -1 * expression;
}

Expression operator*(double factor, const Expression& expression) {
  Expression product;
  product.add(factor, expression);
  return product;
}

Expression operator/(Expression expression, double divisor) {
  for (Term& term : expression.terms) term.factor /= divisor;
  expression.constant /= divisor;
  return expression;
}

Relation operator<=(Expression left, const Expression& right) {
  return {std::move(left) - right, Relation::Kind::at_most};
}

Relation operator>=(Expression left, const Expression& right) {
  return {std::move(left) - right, Relation::Kind::at_least};
}

Relation operator==(Expression left, const Expression& right) {
  return {std::move(left) - right, Relation::Kind::equal};
}

}  // namespace gridfront
