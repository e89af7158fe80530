#include "gridfront/algorithms/glpk/thinned.hpp"

#include <algorithm>
#include <numeric>

namespace gridfront::glpk {
namespace {

struct Usage {
  std::size_t rows = 0;
  std::size_t first_row = 0;
  std::size_t last_row = 0;
};

std::vector<Usage> usages_in(const Program& program) {
  std::vector<Usage> usages(program.columns.size());
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    for (const Term& term : program.rows[row]) {
      Usage& usage = usages[term.index];
      usage = {usage.rows + 1, usage.rows == 0 ? row : usage.first_row, row};
    }
  }
  return usages;
}

/// Each difference must be 0. GLPK orders rows by how few neighbours they have, and would undo the cut by taking such
/// short ones first. So each also gets a little of all the others, which means the same.
void add_ties(const std::vector<Expression>& differences, std::vector<Expression>& ties) {
  Expression mix;
  for (const Expression& difference : differences) mix.add(0.5 / static_cast<double>(differences.size()), difference);
  for (const Expression& difference : differences) ties.push_back((difference + mix).merged());
}

}  // namespace

std::optional<Program> thinned(const Program& program) {
  constexpr std::size_t dense_from_rows = 100;
  const std::vector<Usage> usages = usages_in(program);
  std::vector<std::uint32_t> copies(usages.size());
  std::iota(copies.begin(), copies.end(), 0);
  std::vector<std::uint32_t> dense;
  std::ranges::copy_if(copies, std::back_inserter(dense), [&](std::uint32_t column) {
    return usages[column].rows >= dense_from_rows && program.columns[column].bounds.width() > 0;
  });
  constexpr std::size_t most_dense = 100;
  if (dense.size() > most_dense) return std::nullopt;
  const std::size_t rows_per_cut = 40 + 4 * dense.size();

  Program thin{program.columns, {}, program.row_bounds};
  std::vector<Expression> ties;
  std::vector<Term> terms;
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    std::vector<Expression> differences;
    for (const std::uint32_t column : std::span(dense).first(row % rows_per_cut == 0 ? dense.size() : 0)) {
      if (usages[column].first_row >= row || usages[column].last_row < row) continue;
      const Interval bounds = program.columns[column].bounds;
      const Var next{static_cast<std::uint32_t>(thin.columns.size())};
      thin.columns.push_back({bounds});
      differences.push_back((next - Var{copies[column]}) / bounds.width());
      copies[column] = next.index;
    }
    add_ties(differences, ties);
    terms.clear();
    for (const Term& term : program.rows[row]) terms.push_back({copies[term.index], term.factor});
    thin.rows.push_back(terms);
  }
  for (const Expression& tie : ties) thin.add_row(tie, {0, 0});
  return thin;
}

}  // namespace gridfront::glpk
