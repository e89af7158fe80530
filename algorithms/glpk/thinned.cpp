#include "gridfront/algorithms/glpk/thinned.hpp"

namespace gridfront::glpk {

Program thinned(const Program& program) {
  constexpr std::size_t dense_from_rows = 100;
  constexpr std::size_t rows_per_copy = 12;
  struct Chain {
    std::size_t rows = 0;
    std::size_t placed = 0;
    std::uint32_t copy = 0;
  };
  std::vector<Chain> chains(program.columns.size());
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    for (const Term& term : program.rows[row]) ++chains[term.index].rows;
  }
  Program thin{program.columns, {}, program.row_bounds};
  std::vector<Expression> ties;
  std::vector<Term> terms;
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    terms.clear();
    for (const Term& term : program.rows[row]) {
      Chain& chain = chains[term.index];
      const Interval bounds = program.columns[term.index].bounds;
      if (chain.placed == 0) {
        chain.copy = term.index;
      } else if (chain.rows >= dense_from_rows && bounds.width() > 0 && chain.placed % rows_per_copy == 0) {
        const Var next{static_cast<std::uint32_t>(thin.columns.size())};
        thin.columns.push_back({bounds});
        ties.push_back(next - Var{chain.copy});
        chain.copy = next.index;
      }
      ++chain.placed;
      terms.push_back({chain.copy, term.factor});
    }
    thin.rows.push_back(terms);
  }
  for (const Expression& tie : ties) thin.add_row(tie, {0, 0});
  return thin;
}

}  // namespace gridfront::glpk
