#include "gridfront/problems/series/numbers.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

/// Typographic signs that spreadsheets write, and what they stand for.
std::string plain(std::string_view cell) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> signs = {
      {{"\u2212", "-"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2019", "'"}}};
  std::string text(cell);
  for (const auto& [sign, meaning] : signs) {
    for (std::size_t at = text.find(sign); at != std::string::npos; at = text.find(sign, at)) {
      text.replace(at, sign.size(), meaning);
    }
  }
  return std::string(trim(text));
}

/// Whether the digits are 1 to 3 that do not start with 0, then groups of 3, all set off by the same separator.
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
  std::string text = plain(cell);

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

}  // namespace gridfront
