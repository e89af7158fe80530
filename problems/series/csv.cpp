#include "gridfront/problems/series/csv.hpp"

#include <algorithm>

#include "gridfront/framework/errors.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {

std::size_t CsvRow::width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

char detect_delimiter(std::string_view text) {
  constexpr std::size_t sampled_lines = 100;
  std::vector<std::string> unquoted_lines;
  while (!text.empty() && unquoted_lines.size() < sampled_lines) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (trim(line).empty()) continue;
    std::string& unquoted = unquoted_lines.emplace_back();
    bool in_quotes = false;
    for (const char letter : trim(line)) {
      if (letter == '"') in_quotes = !in_quotes;
      if (!in_quotes) unquoted += letter;
    }
  }
  // The comma comes last because it is also a decimal mark.
  for (const char delimiter : {'\t', ';', ','}) {
    const auto has_it = [&](const std::string& line) { return line.find(delimiter) != std::string::npos; };
    if (2 * static_cast<std::size_t>(std::ranges::count_if(unquoted_lines, has_it)) > unquoted_lines.size()) {
      return delimiter;
    }
  }
  return no_delimiter;
}

bool CsvCursor::next(CsvRow& row) {
  for (row.follows_empty_row = false; !rest_.empty(); row.follows_empty_row = true) {
    row.line = line_;
    row.cells.clear();
    for (bool ends_row = false; !ends_row;) {
      row.cells.push_back(take_cell());
      ends_row = !rest_.starts_with(delimiter_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    ++line_;
    if (row.width() > 0) return true;
  }
  return false;
}

std::string CsvCursor::take_cell() {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  std::string cell = rest_.starts_with('"') ? take_quoted() : std::string();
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

std::string defuse_formula(std::string_view text) {
  const bool is_formula = !text.empty() && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
  return (is_formula ? "'" : "") + std::string(text);
}

}  // namespace gridfront
