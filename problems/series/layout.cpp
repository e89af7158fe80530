#include "gridfront/problems/series/layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/time_stamp.hpp"

namespace gridfront {
namespace {

bool marks_missing(std::string_view cell) {
  constexpr std::array marks = {"", "-", "--", "?", "na", "n/a", "n.a.", "null", "none"};
  const bool is_spreadsheet_error =
      cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?') || cell == "#N/A");
  return is_spreadsheet_error || std::ranges::find(marks, to_lower(cell)) != marks.end();
}

/// The top of a file: any titles and headers, then the first rows of its table.
class Sample {
 public:
  Sample(const InputFile& file, char delimiter) : file_(file.path), delimiter_(delimiter) {
    constexpr std::size_t most_rows = 200;
    CsvCursor cursor(file.text, delimiter, file.path);
    for (CsvRow row; rows_.size() < most_rows && cursor.next(row);) rows_.push_back(row);
    if (rows_.empty()) throw InputError({file_}, "the file is empty");
    const auto numbers_in = [](const CsvRow& row) { return std::ranges::count_if(row.cells, looks_like_number); };
    typical_ =
        std::ranges::max_element(rows_.begin() + std::ssize(rows_) / 2, rows_.end(), {}, numbers_in) - rows_.begin();
    while (first_data_ < rows_.size() && !is_data(first_data_)) ++first_data_;
  }

  /// Whether the commas are decimal marks: every row is one number, and nothing says that there are two columns.
  [[nodiscard]] bool is_lone_column_with_commas(const ColumnRequest& request) const {
    const auto is_one_number = [](const CsvRow& row) {
      return row.cells.size() <= 2 && read_number(fmt::format("{},{}0", row.cell(0), row.cell(1)), DecimalMark::comma);
    };
    const bool has_lone_header = rows_.front().cells.size() == 1 && !is_one_number(rows_.front());
    return delimiter_ == ',' && (has_lone_header || request.decimal == DecimalMark::comma) &&
           std::all_of(rows_.begin() + 1, rows_.end(), is_one_number);
  }

  /// The lowest heading that has the name wins, since a title may mention it too.
  [[nodiscard]] std::optional<Layout> by_name(const std::string& name) const {
    for (std::size_t row = std::min(std::max<std::size_t>(first_data_, 1), rows_.size()); row-- > 0;) {
      const CsvRow& header = rows_[row];
      const std::optional<std::size_t> index = index_in(header, name);
      // "2030" may be a header, but "2" asks for the second column.
      const std::optional<double> number = parse_number(name);
      if (!index || (number && *number <= static_cast<double>(header.cells.size()))) continue;
      std::size_t lines = 1;
      for (const std::string& cell : header.cells) lines += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
      return Layout{delimiter_, header.line + lines, *index, header.cells.size()};
    }
    return std::nullopt;
  }

  /// Without a number, the only column that holds numbers.
  [[nodiscard]] Layout by_position(std::optional<double> number) const {
    const std::vector<std::string>& cells = typical().cells;
    if (first_data_ == rows_.size()) {
      throw InputError({file_, typical().line},
                       fmt::format("{} is not a row of numbers; cells must be separated by commas, "
                                   "semicolons or tabs",
                                   quote(cells.front())));
    }
    if (number && (*number < 1 || *number > static_cast<double>(cells.size()) || *number != std::floor(*number))) {
      throw MissingColumn(fmt::format("{} has columns 1 to {}", file_, cells.size()));
    }
    if (!number && std::ranges::count_if(cells, looks_like_number) > 1) reject("several columns of numbers", "");
    const auto only = std::min(std::ranges::find_if(cells, looks_like_number), cells.end() - 1) - cells.begin();
    const auto column = number ? static_cast<std::size_t>(*number) - 1 : static_cast<std::size_t>(only);
    return {delimiter_, rows_[first_data_].line, column, cells.size(), first_data_ > 1};
  }

  [[noreturn]] void reject(const std::string& fault, const std::string& name) const {
    if (first_data_ == 0) {
      throw MissingColumn(fmt::format("{} has {} and no header; give the column's number from 1{}", file_, fault,
                                      delimiter_ == ',' ? ", or decimal: comma if it is one column" : ""));
    }
    const CsvRow& header = rows_[first_data_ == rows_.size() ? 0 : first_data_ - 1];
    constexpr std::size_t most_listed = 20;
    std::vector<std::string> listed;
    for (std::size_t i = 0; i < std::min(header.width(), most_listed); ++i) listed.push_back(quote(header.cells[i]));
    if (header.width() > most_listed) listed.push_back(fmt::format("{} more", header.width() - most_listed));
    const std::optional<std::string> closest = name.empty() ? std::nullopt : closest_word(name, header.cells);
    throw MissingColumn(fmt::format("{} has {}{}; line {} names {}", file_, fault,
                                    closest ? fmt::format(" (did you mean {}?)", quote(*closest)) : "", header.line,
                                    join_words(listed, "and")));
  }

 private:
  [[nodiscard]] const CsvRow& typical() const { return rows_[typical_]; }

  /// Whether the row has times and numbers, or marks of missing ones, wherever a typical row has them.
  [[nodiscard]] bool is_data(std::size_t index) const {
    const CsvRow& row = rows_[index];
    const std::vector<std::string>& model = typical().cells;
    const bool heads_an_index = index == 0 && row.cells.front().empty() && !model.front().empty();  // As pandas writes.
    bool has_data = false;
    for (std::size_t i = 0; i < model.size(); ++i) {
      const std::string_view cell = row.cell(i);
      if (looks_like_time(model[i])) {
        if (!looks_like_time(cell)) return false;
        has_data = true;
      } else if (looks_like_number(model[i])) {
        if (!looks_like_number(cell) && (!marks_missing(cell) || i >= row.cells.size())) return false;
        has_data = true;
      }
    }
    return has_data && !heads_an_index;
  }

  /// An exact match goes before one that differs in case or outer spaces.
  [[nodiscard]] std::optional<std::size_t> index_in(const CsvRow& header, const std::string& name) const {
    for (const bool exact : {true, false}) {
      const auto matches = [&](const std::string& cell) {
        return exact ? cell == name || cell == defuse_formula(name) : to_lower(trim(cell)) == to_lower(trim(name));
      };
      if (std::ranges::count_if(header.cells, matches) > 1) {
        throw InputError(
            {file_, header.line},
            fmt::format("several columns are named {}; rename all but one, or choose by number", quote(name)));
      }
      const auto found = std::ranges::find_if(header.cells, matches);
      if (found != header.cells.end()) return static_cast<std::size_t>(found - header.cells.begin());
    }
    return std::nullopt;
  }

  std::string file_;
  char delimiter_;
  std::vector<CsvRow> rows_;
  std::size_t first_data_ = 0;
  std::size_t typical_ = 0;  ///< A row of the table: in the lower half, one with the most numbers.
};

}  // namespace

Layout find_layout(const InputFile& file, const ColumnRequest& request) {
  Sample sample(file, detect_delimiter(file.text));
  if (sample.is_lone_column_with_commas(request)) sample = Sample(file, no_delimiter);
  if (request.name.empty()) return sample.by_position(std::nullopt);
  if (const std::optional<Layout> layout = sample.by_name(request.name)) return *layout;
  const std::optional<double> number = parse_number(request.name);
  if (!number) sample.reject("no column " + quote(request.name), request.name);
  return sample.by_position(number);
}

}  // namespace gridfront
