#include "gridfront/algorithms/glpk/thinned.hpp"

namespace gridfront::glpk {

Program thinned(const Program& program) {
  constexpr std::size_t dense_from_rows = 100;
  constexpr std::size_t most_per_copy = 12;
  constexpr std::size_t widest_copy_rows = 100;  // Rows that are far apart share little else.
  struct Chain {
    std::size_t rows = 0;
    std::size_t placed = 0;  ///< In the present copy, which began in `first_row`.
    std::size_t first_row = 0;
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
      if (chain.placed == 0) chain = {chain.rows, 0, row, term.index};
      const bool is_full = chain.placed == most_per_copy || row > chain.first_row + widest_copy_rows;
      if (is_full && chain.rows >= dense_from_rows && bounds.width() > 0) {
        const Var next{static_cast<std::uint32_t>(thin.columns.size())};
        thin.columns.push_back({bounds});
        ties.push_back(next - Var{chain.copy});
        chain = {chain.rows, 0, row, next.index};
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
