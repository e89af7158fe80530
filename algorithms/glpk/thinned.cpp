#include "gridfront/algorithms/glpk/thinned.hpp"

#include <algorithm>
#include <utility>

namespace gridfront::detail::glpk {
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

class Thinner {
 public:
  Thinner(const Program& program, std::vector<Usage> usages, std::vector<std::uint32_t> dense)
      : program_(program),
        usages_(std::move(usages)),
        dense_(std::move(dense)),
        thin_{program.columns, {}, program.row_bounds},
        copies_(usages_.size()) {
    for (std::uint32_t column = 0; column < copies_.size(); ++column)
      copies_[column] = {column, usages_[column].first_row};
  }

  /// A narrow programme is cut right across. A wide one mostly has separate chains, such as one for each battery, which
  /// cuts in common would tie to each other; there each column is cut on its own.
  Program thin() && {
    constexpr std::size_t most_crossing_columns = 60;
    std::size_t crossings = 0;
    for (const Usage& usage : usages_) crossings += usage.last_row - usage.first_row;
    const bool cuts_together = crossings <= most_crossing_columns * program_.rows.size();
    std::vector<Term> terms;
    for (std::size_t row = 0; row < program_.rows.size(); ++row) {
      if (cuts_together && row % (40 + 4 * dense_.size()) == 0) cut_all(row);
      terms.clear();
      for (const Term& term : program_.rows[row]) {
        const bool is_due = row > copies_[term.index].first_row + 100 || copies_[term.index].rows == 12;
        if (!cuts_together && is_due && std::ranges::binary_search(dense_, term.index))
          ties_.push_back(cut(term.index, row));
        ++copies_[term.index].rows;
        terms.push_back({copies_[term.index].column, term.factor});
      }
      thin_.rows.push_back(terms);
    }
    for (const Expression& tie : ties_) thin_.add_row(tie, {0, 0});
    return std::move(thin_);
  }

 private:
  struct Copy {
    std::uint32_t column = 0;
    std::size_t first_row = 0;
    std::size_t rows = 0;
  };

  /// Returns the difference between the new copy and the last, which must be 0.
  Expression cut(std::uint32_t column, std::size_t row) {
    const Interval bounds = program_.columns[column].bounds;
    const Var next{static_cast<std::uint32_t>(thin_.columns.size())};
    thin_.columns.push_back({bounds});
    return (next - Var{std::exchange(copies_[column], {next.index, row}).column}) / bounds.width();
  }

  /// GLPK orders rows by how few neighbours they have, and would undo a cut by taking its short rows first. So each
  /// also gets a little of all the others, which means the same.
  void cut_all(std::size_t row) {
    std::vector<Expression> differences;
    for (const std::uint32_t column : dense_) {
      if (usages_[column].first_row < row && row <= usages_[column].last_row) differences.push_back(cut(column, row));
    }
    Expression mix;
    for (const Expression& difference : differences) mix.add(0.5 / static_cast<double>(differences.size()), difference);
    for (const Expression& difference : differences) ties_.push_back((difference + mix).merged());
  }

  const Program& program_;
  std::vector<Usage> usages_;
  std::vector<std::uint32_t> dense_;
  Program thin_;
  std::vector<Copy> copies_;
  std::vector<Expression> ties_;
};

}  // namespace

std::optional<Program> thinned(const Program& program) {
  constexpr std::size_t dense_from_rows = 100;
  constexpr std::size_t shared_from_rows = 20;
  constexpr std::ptrdiff_t most_shared = 64;
  std::vector<Usage> usages = usages_in(program);
  std::vector<std::uint32_t> dense;
  std::ptrdiff_t shared = 0;
  for (std::uint32_t column = 0; column < usages.size(); ++column) {
    if (usages[column].rows >= shared_from_rows && program.columns[column].bounds.width() > 0 && ++shared > most_shared)
      return std::nullopt;
    if (usages[column].rows >= dense_from_rows && program.columns[column].bounds.width() > 0) dense.push_back(column);
  }

  return Thinner(program, std::move(usages), std::move(dense)).thin();
}

}  // namespace gridfront::detail::glpk
