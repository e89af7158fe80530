#include "gridfront/problems/series/file/csv.hpp"

#include <algorithm>
#include <array>

#include "gridfront/framework/errors.hpp"
#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/file/numbers.hpp"

namespace gridfront::detail::problems {

namespace {

/// Whether the delimiter splits the line into several cells.
bool splits_line(std::string_view line, char delimiter) {
  if (delimiter == ' ') {
    // A space counts only before a final number, and not in "1 234" or "12 kW", which are one cell each.
    line = trim(line);
    const std::size_t last = line.rfind(' ');
    return last != std::string_view::npos && parse_number(line.substr(last + 1)) && !looks_like_number(line);
  }
  bool in_quotes = false;
  for (const char letter : line) {
    if (letter == '"') in_quotes = !in_quotes;
    if (!in_quotes && letter == delimiter) return true;
  }
  return false;
}

}  // namespace

std::size_t CsvRow::width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

bool CsvRow::is_comment() const {
  return (cell(0).starts_with('#') && !marks_missing(cell(0))) || cell(0).starts_with("//");
}

char detect_delimiter(std::string_view text) {
  // Enough lines to get well past any titles and into the data.
  constexpr std::size_t sampled_lines = 400;
  // The comma comes late because it is also a decimal mark.
  constexpr std::string_view delimiters = "\t;|, ";
  std::array<std::size_t, delimiters.size()> digits_in_split_lines{};
  std::size_t all_digits = 0;
  for (std::size_t count = 0; !text.empty() && count < sampled_lines; ++count) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (line.starts_with('#')) continue;
    const std::size_t digits = 1 + static_cast<std::size_t>(std::ranges::count_if(line, is_digit));
    all_digits += trim(line).empty() ? 0 : digits;
    for (std::size_t i = 0; i < delimiters.size(); ++i)
      digits_in_split_lines[i] += splits_line(line, delimiters[i]) ? digits : 0;
  }
  const auto* found =
      std::ranges::find_if(digits_in_split_lines, [&](std::size_t digits) { return 2 * digits > all_digits; });
  return found == digits_in_split_lines.end() ? no_delimiter : delimiters[found - digits_in_split_lines.begin()];
}

bool CsvCursor::next(CsvRow& row) {
  for (row.follows_empty_row = false; !rest_.empty(); row.follows_empty_row = true) {
    row.line = line_;
    row.cells.clear();
    const bool is_comment = rest_.starts_with('#');
    for (bool ends_row = false; !ends_row;) {
      row.cells.push_back(take_cell(is_comment));
      ends_row = !rest_.starts_with(delimiter_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    ++line_;
    if (row.width() > 0) return true;
  }
  return false;
}

std::string CsvCursor::take_cell(bool is_comment) {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (rest_.starts_with("=\"")) rest_.remove_prefix(1);  // Exports write ="..." to stop reformatting.
  std::string cell = rest_.starts_with('"') && !is_comment ? take_quoted() : std::string();
  std::size_t length = 0;
  while (length < rest_.size() && rest_[length] != delimiter_ && rest_[length] != '\n') ++length;
  cell += trim(rest_.substr(0, length));
  rest_.remove_prefix(length);
  return cell;
}

std::string CsvCursor::take_quoted() {
  std::string content;
  while (rest_.starts_with('"')) {
    const std::size_t closing = rest_.find('"', 1);
    if (closing == std::string_view::npos) throw InputError({file_, line_}, "a quote opens here and never closes");
    content += rest_.substr(1, closing - 1);
    rest_.remove_prefix(closing + 1);
    if (rest_.starts_with('"')) content += '"';
  }
  line_ += static_cast<std::size_t>(std::ranges::count(content, '\n'));
  return content;
}

std::string escape_formula(std::string_view text) {
  const bool is_formula = !text.empty() && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
  return (is_formula ? "'" : "") + std::string(text);
}

}  // namespace gridfront::detail::problems
