#include "gridfront/problems/series/file/numbers.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/measure/units.hpp"

namespace gridfront::detail::problems {
namespace {

/// Removes a currency sign from the front of the text, or else a unit from its end, and returns what it removed.
std::string take_unit(std::string& text) {
  for (const std::string_view currency : {"$", "\u20AC", "\u00A3", "\u00A5"}) {
    const std::size_t at = text.find(currency);
    if (at > 1 || (at == 1 && is_digit(text.front()))) continue;
    text = trim(text.erase(at, currency.size()));
    return std::string(currency);
  }
  const std::size_t end = text.find_first_not_of("0123456789+-.,' ()");
  if (end == 0 || end == std::string::npos || !is_unit(text.substr(end))) return {};
  std::string unit = text.substr(end);
  text = trim(text.substr(0, end));
  return unit;
}

/// Rewrites the accounting notations (12) and 12- as -12.
void move_minus_to_front(std::string& text) {
  if (text.size() > 2 && text.starts_with('(') && text.ends_with(')')) text = "-" + text.substr(1, text.size() - 2);
  if (text.size() > 1 && text.ends_with('-')) text = "-" + text.substr(0, text.size() - 1);
}

/// Whether the text is validly grouped in thousands: 1 to 3 digits that do not start with 0, then groups of 3 digits,
/// all with the same separator.
bool is_grouped(std::string_view digits, std::size_t first_separator) {
  if (first_separator == 0 || first_separator > 3 || digits.front() == '0') return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    const bool is_gap = i >= first_separator && (i - first_separator) % 4 == 0;
    if (is_gap ? digits[i] != digits[first_separator] : digits[i] < '0' || digits[i] > '9') return false;
  }
  return (digits.size() - first_separator) % 4 == 0;
}

}  // namespace

std::optional<double> read_number(std::string_view cell, DecimalMark mark) {
  const char decimal = mark == DecimalMark::point ? '.' : ',';
  const std::string_view separators = mark == DecimalMark::point ? ", '" : ". '";
  if (mark == DecimalMark::point) {
    if (const std::optional<double> plain = parse_number(cell)) return plain;
  }
  std::string text(trim(plain_text(cell)));
  take_unit(text);
  move_minus_to_front(text);

  if (const std::size_t first = text.find_first_of(separators); first != std::string::npos) {
    const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const std::size_t end = std::min(text.find(decimal), text.size());
    if (text.find_last_of(separators) > end || !is_grouped(text.substr(start, end - start), first - start)) {
      return std::nullopt;
    }
    std::erase(text, static_cast<char>(text[first]));
  }
  std::ranges::replace(text, decimal, '.');
  return parse_number(text);
}

bool looks_like_number(std::string_view cell) {
  return read_number(cell, DecimalMark::point) || read_number(cell, DecimalMark::comma);
}

std::string unit_beside(std::string_view cell) {
  if (cell.empty() || (is_digit(cell.front()) && is_digit(cell.back()) && !cell.ends_with("m2"))) return {};
  std::string text(trim(plain_text(cell)));
  return take_unit(text);
}

bool marks_missing(std::string_view cell) {
  if (cell.empty()) return true;
  // The placeholders below are shorter than this, so longer cells need no further test.
  constexpr std::size_t max_mark_length = 16;
  if (is_digit(cell.back()) || cell.size() > max_mark_length) return false;
  const std::string lower = to_lower(trim(plain_text(cell)));
  const bool is_spreadsheet_error =
      lower.starts_with('#') && lower.find(' ') == std::string::npos && (lower.ends_with('!') || lower.ends_with('?'));
  return is_spreadsheet_error || lower.find_first_not_of("-?.*") == std::string::npos || lower == "no data" ||
         is_one_of(lower,
                   "na n/a n.a. n/e n/d nd n.v. nan -nan null none nil missing unavailable unknown #n/a #nv <na> \\n");
}

}  // namespace gridfront::detail::problems
