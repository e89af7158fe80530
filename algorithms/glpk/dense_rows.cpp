#include "gridfront/algorithms/glpk/dense_rows.hpp"

#include <algorithm>
#include <cmath>

namespace gridfront::detail::glpk {
namespace {

/// Fewer terms in a partial sum make more of them, and more terms make each slower.
constexpr std::size_t partial_sum_terms = 64;

/// Bounds that the sum cannot reach. If it could, they would take over part of the dense row's dual value.
Interval loose_bounds(const Program& program, std::span<const Term> terms) {
  constexpr double margin_share = 0.01;
  Interval range{0, 0};
  for (const Term& term : terms) {
    const Interval bounds = program.columns[term.index].bounds;
    range.lower += std::min(term.factor * bounds.lower, term.factor * bounds.upper);
    range.upper += std::max(term.factor * bounds.lower, term.factor * bounds.upper);
  }
  const double margin = range.width() > 0 ? margin_share * range.width() : 1;
  return {range.lower - margin, range.upper + margin};
}

}  // namespace

Program split_dense_rows(const Program& program) {
  Program split{program.columns, {}, program.row_bounds};
  std::vector<Expression> definitions;
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    const std::span<const Term> terms = program.rows[row];
    if (terms.size() <= max_sparse_row_terms) {
      split.rows.push_back(terms);
      continue;
    }
    std::vector<Term> sums;
    for (std::size_t first = 0; first < terms.size(); first += partial_sum_terms) {
      const std::span<const Term> part = terms.subspan(first, std::min(partial_sum_terms, terms.size() - first));
      // The new column has the scale of the columns that it adds up.
      const double scale =
          std::abs(std::ranges::max(part, {}, [](const Term& term) { return std::abs(term.factor); }).factor);
      Expression& definition = definitions.emplace_back();
      for (const Term& term : part) definition.terms.push_back({term.index, term.factor / scale});
      const auto column = static_cast<std::uint32_t>(split.columns.size());
      split.columns.push_back({loose_bounds(program, definition.terms)});
      definition.terms.push_back({column, -1});
      sums.push_back({column, scale});
    }
    split.rows.push_back(sums);
  }
  for (const Expression& definition : definitions) split.add_row(definition, {0, 0});
  return split;
}

}  // namespace gridfront::detail::glpk
