#include "gridfront/problems/series/file/ten_digit_stamps.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "gridfront/framework/text.hpp"

namespace gridfront::detail::problems {
namespace {

bool is_packed_hour(const std::string& cell) {
  const std::optional<TimeStamp> stamp = parse_numeric_stamp(cell, TenDigits::packed);
  // A cell that does not start like a year is read as Unix time in any case, which has an offset.
  return stamp && !stamp->time.utc_offset && midnight_of(stamp->date);
}

/// Whether most neighbours are whole minutes apart as Unix times. Packed hours are 1 apart, and packed days 100.
bool are_whole_minutes_apart(const std::set<std::string>& cells) {
  constexpr long long seconds_per_minute = 60;
  std::size_t whole_gaps = 0;
  std::optional<long long> previous;
  for (const std::string& cell : cells) {
    const long long seconds = std::stoll(cell);
    if (previous && (seconds - *previous) % seconds_per_minute == 0) ++whole_gaps;
    previous = seconds;
  }
  return whole_gaps > 0 && 2 * whole_gaps >= cells.size();
}

}  // namespace

std::optional<TenDigits> detect_ten_digits(const Layout& layout, std::size_t column) {
  std::set<std::string> cells;
  for (const CsvRow& row : layout.sample) {
    const std::string_view cell = row.cell(column);
    if (cell.size() == 10 && std::ranges::all_of(cell, is_digit)) cells.emplace(cell);
  }
  const std::ptrdiff_t dates = std::ranges::count_if(cells, is_packed_hour);
  if (!are_whole_minutes_apart(cells)) {
    // About one in a hundred of a logger's uneven Unix times is also a date. Mistyped dates leave far more that are.
    constexpr std::ptrdiff_t max_cells_per_date = 4;
    return std::ssize(cells) > max_cells_per_date * dates ? TenDigits::unix_time : TenDigits::packed;
  }
  const std::string label = to_lower(layout.label_of(column));
  const auto says = [&](std::string_view word) { return label.find(word) != std::string::npos; };
  if (dates < std::ssize(cells) || says("unix") || says("epoch")) return TenDigits::unix_time;
  return says("yyyy") ? std::optional(TenDigits::packed) : std::nullopt;
}

}  // namespace gridfront::detail::problems
