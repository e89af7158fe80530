#include "gridfront/problems/series/layout.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/time_stamp.hpp"

namespace gridfront {
namespace {

using Rows = std::vector<CsvRow>;

Rows top_rows(const InputFile& file, char delimiter) {
  constexpr std::size_t most_rows = 200;
  Rows rows;
  CsvCursor cursor(file.text, delimiter, file.path);
  for (CsvRow row; rows.size() < most_rows && cursor.next(row);) rows.push_back(row);
  return rows;
}

/// The column's index in a header row. An exact match goes before one that differs in case or outer spaces.
std::optional<std::size_t> index_in(const CsvRow& row, const std::string& name, const std::string& file) {
  for (const bool exact : {true, false}) {
    const auto matches = [&](const std::string& cell) {
      return exact ? cell == name || cell == defuse_formula(name) : to_lower(trim(cell)) == to_lower(trim(name));
    };
    if (std::ranges::count_if(row.cells, matches) > 1) {
      throw InputError({file, row.line}, fmt::format("several columns are named {}; rename all but one, or choose by "
                                                     "number",
                                                     quote(name)));
    }
    const auto found = std::ranges::find_if(row.cells, matches);
    if (found != row.cells.end()) return static_cast<std::size_t>(found - row.cells.begin());
  }
  return std::nullopt;
}

/// The first row of the table proper: it has a number, and is as wide as the rows at the bottom of the sample.
Rows::const_iterator first_data_row(const Rows& rows) {
  return std::ranges::find_if(rows, [&](const CsvRow& row) {
    const bool has_data = std::ranges::any_of(row.cells, looks_like_number);
    const bool has_time = std::ranges::any_of(row.cells, looks_like_time);
    const CsvRow& typical = rows[rows.size() * 3 / 4];
    return row.cells.size() == typical.cells.size() &&
           (std::ranges::any_of(typical.cells, looks_like_time) ? has_time : has_data);
  });
}

[[noreturn]] void reject_name(const InputFile& file, const Rows& rows, const std::string& name) {
  const auto data = first_data_row(rows);
  const std::string missing = name.empty() ? "several columns of numbers" : "no column " + quote(name);
  if (data == rows.begin()) {
    throw MissingColumn(fmt::format("{} has {} and no header; give the column's number, from 1", file.path, missing));
  }
  const CsvRow& header = data == rows.end() ? rows.front() : *(data - 1);
  constexpr std::size_t most_listed = 20;
  std::vector<std::string> listed;
  for (std::size_t i = 0; i < std::min(header.width(), most_listed); ++i) listed.push_back(quote(header.cells[i]));
  if (header.width() > most_listed) listed.push_back(fmt::format("{} more", header.width() - most_listed));
  const std::optional<std::string> closest = name.empty() ? std::nullopt : closest_word(name, header.cells);
  throw MissingColumn(fmt::format("{} has {}{}; line {} names {}", file.path, missing,
                                  closest ? fmt::format(" (did you mean {}?)", quote(*closest)) : "", header.line,
                                  join_words(listed, "and")));
}

/// For a column given by its number, or not at all.
Layout by_position(const InputFile& file, const Rows& rows, char delimiter, std::optional<double> number) {
  const auto data = first_data_row(rows);
  if (data == rows.end()) throw InputError({file.path}, "there is no row of numbers near the top of the file");
  const std::size_t width = data->cells.size();
  if (number) {
    if (*number < 1 || *number > static_cast<double>(width) || *number != std::floor(*number)) {
      throw MissingColumn(fmt::format("{} has columns 1 to {}", file.path, width));
    }
    return {delimiter, data->line, static_cast<std::size_t>(*number) - 1, width};
  }
  if (std::ranges::count_if(data->cells, looks_like_number) != 1) reject_name(file, rows, "");
  const auto only = std::ranges::find_if(data->cells, looks_like_number);
  return {delimiter, data->line, static_cast<std::size_t>(only - data->cells.begin()), width};
}

}  // namespace

Layout find_layout(const InputFile& file, const ColumnRequest& request) {
  char delimiter = detect_delimiter(file.text);
  const Rows rows = top_rows(file, delimiter);
  if (rows.empty()) throw InputError({file.path}, "the file is empty");
  const std::optional<double> number = parse_number(request.name);

  for (const CsvRow& row : rows) {
    // A number is a header only beside other headers: "2030" may be one, but not a row's value.
    if (request.name.empty() || (number && &row != &rows.front())) break;
    const std::optional<std::size_t> index = index_in(row, request.name, file.path);
    if (!index || (number && *number <= static_cast<double>(row.cells.size()))) continue;
    // Below a lone header, commas are decimal marks.
    if (row.cells.size() == 1 && delimiter == ',') delimiter = no_delimiter;
    std::size_t header_lines = 1;
    for (const std::string& cell : row.cells) header_lines += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
    return {delimiter, row.line + header_lines, *index, row.cells.size()};
  }
  if (!request.name.empty() && !number) reject_name(file, rows, request.name);

  const auto is_one_number = [](const CsvRow& row) { return read_number(row.cell(0), DecimalMark::comma).has_value(); };
  if (delimiter == ',' && request.decimal == DecimalMark::comma) {
    const Rows whole = top_rows(file, no_delimiter);
    if (is_one_number(whole.back())) return by_position(file, whole, no_delimiter, number);
  }
  return by_position(file, rows, delimiter, number);
}

}  // namespace gridfront
