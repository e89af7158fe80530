#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gridfront::detail::problems {

struct CsvRow {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< Unquoted, and trimmed where they were not quoted.

  bool follows_empty_row = false;

  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t index) const {
    return index < cells.size() ? cells[index] : std::string_view();
  }
  /// Whether it starts with # and is no spreadsheet's error value.
  [[nodiscard]] bool is_comment() const;
  /// The cells up to the last that is not empty.
  [[nodiscard]] std::size_t width() const;
};

/// The delimiter for a file with one column: no text holds it.
inline constexpr char no_delimiter = '\0';

/// Tab, semicolon, bar or comma: the first of them that sets off most of the digits at the top. Failing those, a space
/// if runs of spaces set off numbers, and otherwise no_delimiter.
[[nodiscard]] char detect_delimiter(std::string_view text);

/// Walks through delimited text a row at a time, past rows that are empty.
class CsvCursor {
 public:
  /// `text` must outlive the cursor; `file` names it in errors.
  CsvCursor(std::string_view text, char delimiter, std::string file)
      : rest_(text), delimiter_(delimiter), file_(std::move(file)) {}

  /// False at the end.
  bool next(CsvRow& row);

 private:
  std::string take_cell(bool is_comment);
  std::string take_quoted();

  std::string_view rest_;
  char delimiter_;
  std::string file_;
  std::size_t line_ = 1;
};

/// The text as a spreadsheet must get it to show it as text: with an apostrophe before what would start a formula.
[[nodiscard]] std::string defuse_formula(std::string_view text);

}  // namespace gridfront::detail::problems
