#include "gridfront/problems/series/data_file.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/layout.hpp"
#include "gridfront/problems/series/time_stamp.hpp"

namespace gridfront {
namespace {

/// The cells that make up a row's time stamp: none, one, or a date and then a time.
std::vector<std::size_t> stamp_columns(const CsvRow& row) {
  const auto found = std::ranges::find_if(row.cells, looks_like_time);
  if (found == row.cells.end()) return {};
  const auto index = static_cast<std::size_t>(found - row.cells.begin());
  const std::string_view next = row.cell(index + 1);
  const bool time_follows = found->find(':') == std::string::npos && next.find(':') <= 2 && looks_like_time(next);
  return time_follows ? std::vector{index, index + 1} : std::vector{index};
}

DecimalMark detect_decimal(const std::vector<Cell>& cells, char delimiter, const std::string& file) {
  const auto has_space = [](const Cell& cell) {
    return cell.text.find(' ') != std::string::npos && looks_like_number(cell.text);
  };
  if (const auto spaced = std::ranges::find_if(cells, has_space); delimiter == no_delimiter && spaced != cells.end()) {
    throw InputError({file, spaced->line}, fmt::format("{} could be one number or two; separate cells with commas, or "
                                                       "write numbers without spaces",
                                                       quote(spaced->text)));
  }
  const Cell* doubtful = nullptr;
  for (const Cell& cell : cells) {
    const std::optional<double> by_point = read_number(cell.text, DecimalMark::point);
    const std::optional<double> by_comma = read_number(cell.text, DecimalMark::comma);
    if (by_point.has_value() != by_comma.has_value()) return by_point ? DecimalMark::point : DecimalMark::comma;
    // 1.234 is taken as it stands unless semicolons hint at a country where it means a thousand and more.
    const bool may_mislead = cell.text.find(',') != std::string::npos || delimiter == ';';
    if (doubtful == nullptr && by_point && std::isfinite(*by_point) && by_point != by_comma && may_mislead) {
      doubtful = &cell;
    }
  }
  if (doubtful == nullptr) return DecimalMark::point;
  throw InputError(
      {file, doubtful->line},
      fmt::format("{} could have a decimal mark or a thousands mark; save the file with commas between cells "
                  "and decimal points or, for a series, add decimal: point or decimal: comma",
                  quote(doubtful->text)));
}

double value_of(const Cell& cell, DecimalMark mark, const ColumnRequest& request, const std::string& file) {
  const std::optional<double> value = read_number(cell.text, mark);
  if (value && (request.allows_non_finite || std::isfinite(*value))) return *value;
  const std::string column = request.name.empty() ? "the column" : "column " + quote(request.name);
  const std::string rule =
      looks_like_number(cell.text) && !value
          ? fmt::format("its other rows have a decimal {}", mark == DecimalMark::point ? "point" : "comma")
          : "every row needs a number there, so fill it in, or delete the line if it is not data";
  throw InputError({file, cell.line},
                   fmt::format("{} holds {}; {}", column, cell.text.empty() ? "nothing" : quote(cell.text), rule));
}

}  // namespace

DataColumn read_column(const InputFile& file, const ColumnRequest& request) {
  const Layout layout = find_layout(file, request);
  std::vector<Cell> cells;
  std::vector<Cell> stamps;
  std::vector<std::size_t> stamp_at;
  std::optional<std::size_t> empty_line;
  CsvCursor cursor(file.text, layout.delimiter, file.path);
  for (CsvRow row; cursor.next(row);) {
    if (row.line < layout.first_line) continue;
    if (row.width() > layout.width) {
      throw InputError({file.path, row.line},
                       fmt::format("this row has {} cells, but the table has {} columns; look for "
                                   "an unquoted decimal comma",
                                   row.width(), layout.width));
    }
    if (cells.empty()) {
      stamp_at = stamp_columns(row);
    } else if (layout.width == 1 && row.line > cells.back().line + 1) {
      cells.push_back({"", cells.back().line + 1});  // In a lone column, an empty line is a missing value.
    }
    if (!empty_line && row.follows_empty_row && row.line > layout.first_line) empty_line = row.line - 1;
    cells.push_back({std::string(row.cell(layout.column)), row.line});
    if (stamp_at.empty()) continue;
    stamps.push_back({std::string(row.cell(stamp_at.front())), row.line});
    if (stamp_at.size() > 1) stamps.back().text += fmt::format(" {}", row.cell(stamp_at.back()));
  }
  if (cells.empty()) throw InputError({file.path}, "there are no rows below the header");

  DataColumn column;
  if (empty_line && stamps.empty()) {  // Stamps would show whether a step is missing.
    column.notices.push_back(
        locate({file.path, *empty_line}, "this line is empty; it and any like it count as no step"));
  }
  if (layout.guesses_start) {
    column.notices.push_back(locate({file.path, layout.first_line}, "the data is taken to start here, below headings"));
  }
  const DecimalMark mark = request.decimal ? *request.decimal : detect_decimal(cells, layout.delimiter, file.path);
  for (const Cell& cell : cells) {
    column.values.push_back(value_of(cell, mark, request, file.path));
    column.lines.push_back(cell.line);
  }
  if (!stamps.empty()) column.timeline = read_timeline(stamps, file.path);
  if (column.timeline && column.timeline->newest_first) {
    std::ranges::reverse(column.values);
    std::ranges::reverse(column.lines);
  }
  return column;
}

}  // namespace gridfront
