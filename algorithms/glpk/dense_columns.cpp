#include "gridfront/algorithms/glpk/dense_columns.hpp"

#include <algorithm>
#include <utility>

#include "gridfront/algorithms/glpk/dense_rows.hpp"

namespace gridfront::detail::glpk {
namespace {

/// The rows in which a column appears.
struct Usage {
  std::size_t rows = 0;
  std::size_t first_row = 0;
  std::size_t last_row = 0;
  std::size_t local_span = 0;  ///< From its first row to its last, if dense rows are left out.
};

std::vector<Usage> usages_in(const Program& program) {
  std::vector<Usage> usages(program.columns.size());
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    for (const Term& term : program.rows[row]) {
      Usage& usage = usages[term.index];
      usage = {usage.rows + 1, usage.rows == 0 ? row : usage.first_row, row, usage.local_span};
      if (program.rows[row].size() <= max_sparse_row_terms) usage.local_span = row - usage.first_row;
    }
  }
  return usages;
}

class DenseColumnSplitter {
 public:
  DenseColumnSplitter(const Program& program, std::vector<Usage> usages, std::vector<std::uint32_t> dense)
      : program_(program),
        usages_(std::move(usages)),
        dense_(std::move(dense)),
        split_{program.columns, {}, program.row_bounds},
        copies_(usages_.size()) {
    for (std::uint32_t column = 0; column < copies_.size(); ++column)
      copies_[column] = {column, usages_[column].first_row};
  }

  /// In a narrow programme, where few columns span any one row, all dense columns are split at the same rows. A wide
  /// programme usually has independent chains of rows, such as one for each battery, which common splits would couple.
  /// There each column is split on its own.
  Program split() && {
    // A programme is narrow if on average at most this many columns span a row.
    constexpr std::size_t max_mean_crossing_columns = 60;
    // These set how many rows a copy serves. More rows make denser blocks, and fewer make more copies and equalities.
    // A common split adds an equality for each dense column, so its interval grows with their number.
    constexpr std::size_t base_split_interval = 40;
    constexpr std::size_t split_interval_per_column = 4;
    // A column that is split on its own gets a new copy after spanning, or appearing in, this many rows.
    constexpr std::size_t max_copy_span = 100;
    constexpr std::size_t max_copy_rows = 12;
    std::size_t crossings = 0;
    for (const Usage& usage : usages_) crossings += usage.local_span;
    const bool splits_together = crossings <= max_mean_crossing_columns * program_.rows.size();
    std::vector<Term> terms;
    for (std::size_t row = 0; row < program_.rows.size(); ++row) {
      if (splits_together && row % (base_split_interval + split_interval_per_column * dense_.size()) == 0)
        split_all(row);
      terms.clear();
      for (const Term& term : program_.rows[row]) {
        const bool is_due =
            row > copies_[term.index].first_row + max_copy_span || copies_[term.index].rows == max_copy_rows;
        if (!splits_together && is_due && std::ranges::binary_search(dense_, term.index))
          equalities_.push_back(split_column(term.index, row));
        ++copies_[term.index].rows;
        terms.push_back({copies_[term.index].column, term.factor});
      }
      split_.rows.push_back(terms);
    }
    for (const Expression& equality : equalities_) split_.add_row(equality, {0, 0});
    return std::move(split_);
  }

 private:
  struct Copy {
    std::uint32_t column = 0;
    std::size_t first_row = 0;
    std::size_t rows = 0;
  };

  /// Starts a new copy of the column at `row`. Returns its scaled difference from the previous copy, which must be 0.
  Expression split_column(std::uint32_t column, std::size_t row) {
    const Interval bounds = program_.columns[column].bounds;
    const Var next{static_cast<std::uint32_t>(split_.columns.size())};
    split_.columns.push_back({bounds});
    return (next - Var{std::exchange(copies_[column], {next.index, row}).column}) / bounds.width();
  }

  /// Splits every dense column that spans `row`. GLPK's minimum-degree ordering would eliminate the short equality rows
  /// first, and so undo the split. To lengthen them, each difference d_i = 0 is written as d_i + w * mean(d) = 0, which
  /// is an equivalent system.
  void split_all(std::size_t row) {
    constexpr double mean_weight = 0.5;  // w. Any positive value is valid; a small one keeps the rows well conditioned.
    std::vector<Expression> differences;
    for (const std::uint32_t column : dense_) {
      if (usages_[column].first_row < row && row <= usages_[column].last_row)
        differences.push_back(split_column(column, row));
    }
    Expression mix;
    for (const Expression& difference : differences)
      mix.add(mean_weight / static_cast<double>(differences.size()), difference);
    for (const Expression& difference : differences) equalities_.push_back((difference + mix).merged());
  }

  const Program& program_;
  std::vector<Usage> usages_;
  std::vector<std::uint32_t> dense_;
  Program split_;
  std::vector<Copy> copies_;
  std::vector<Expression> equalities_;
};

}  // namespace

std::optional<Program> split_dense_columns(const Program& program) {
  // A column in this many rows is split. One in fewer makes a block that is small enough to factorise.
  constexpr std::size_t min_dense_rows = 100;
  // If more than `max_shared_columns` are each in at least `min_shared_rows`, the matrix fills in despite splitting.
  constexpr std::size_t min_shared_rows = 20;
  constexpr std::ptrdiff_t max_shared_columns = 64;
  std::vector<Usage> usages = usages_in(program);
  std::vector<std::uint32_t> dense;
  std::ptrdiff_t shared = 0;
  for (std::uint32_t column = 0; column < usages.size(); ++column) {
    if (usages[column].rows >= min_shared_rows && program.columns[column].bounds.width() > 0 &&
        ++shared > max_shared_columns)
      return std::nullopt;
    if (usages[column].rows >= min_dense_rows && program.columns[column].bounds.width() > 0) dense.push_back(column);
  }

  return DenseColumnSplitter(program, std::move(usages), std::move(dense)).split();
}

}  // namespace gridfront::detail::glpk
