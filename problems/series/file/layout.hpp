#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/file/csv.hpp"

namespace gridfront::detail::problems {

inline constexpr std::string_view unit_headings = "unit units uom einheit eenheid unite unit\u00E9";

enum class CellKind : char { other, number, time };

/// How a file's table is laid out, as its first few hundred rows show.
struct Layout {
  std::string file;
  char delimiter = ',';
  std::vector<CsvRow> headings = {};  ///< All that stands above the data: titles, comments, names and units.
  std::size_t header = 0;             ///< Which of them names the columns; their count if none does.
  std::vector<CsvRow> sample = {};    ///< The first rows of data.
  std::vector<CellKind> kinds = {};   ///< Of a typical row's cells.

  [[nodiscard]] bool has_header() const { return header < headings.size(); }
  [[nodiscard]] std::size_t width() const;
  /// Empty without a header.
  [[nodiscard]] std::string name_of(std::size_t column) const;
  /// The name, with what stands between it and the data, such as a unit.
  [[nodiscard]] std::string label_of(std::size_t column) const;
  [[nodiscard]] CellKind kind_of(std::size_t column) const {
    return column < kinds.size() ? kinds[column] : CellKind::other;
  }
  /// Whether the row has times where a typical row has; in a table without times, numbers or marks of missing ones.
  [[nodiscard]] bool fits(const CsvRow& row) const;
  [[nodiscard]] bool repeats_a_heading(const CsvRow& row) const;
  /// The first column that has one of the `names`, which are set off by spaces and have none within.
  [[nodiscard]] std::optional<std::size_t> column_named(std::string_view names) const;
  /// What the lines above the header give under one of them: after a colon, in the next cell, or in the row below.
  [[nodiscard]] std::string detail(std::string_view names) const;
};

/// What the caller knows beforehand.
struct LayoutHints {
  std::string column;  ///< A name that the header has, though it may look like a number.
  bool has_decimal_comma = false;
};

/// Throws InputError if the file holds no table of numbers.
[[nodiscard]] Layout find_layout(const InputFile& file, const LayoutHints& hints);

}  // namespace gridfront::detail::problems
