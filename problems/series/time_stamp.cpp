#include "gridfront/problems/series/time_stamp.hpp"

#include <algorithm>
#include <chrono>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/numbers.hpp"

namespace gridfront {
namespace {

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

/// Takes text from the front. Once something expected is missing, it stays failed.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool read_all() const { return !failed_ && rest_.empty(); }
  [[nodiscard]] std::size_t digits_ahead() const { return std::ranges::find_if_not(rest_, is_digit) - rest_.begin(); }

  bool take(std::string_view word) {
    const bool present = rest_.starts_with(word);
    if (present) rest_.remove_prefix(word.size());
    return present;
  }

  char one_of(std::string_view letters) {
    const char letter = rest_.empty() ? '\0' : rest_.front();
    expect(letters.find(letter) != std::string_view::npos && take({&letter, 1}));
    return letter;
  }

  int number(std::size_t fewest_digits, std::size_t most_digits) {
    const std::size_t length = std::min(digits_ahead(), most_digits);
    expect(length >= fewest_digits);
    int value = 0;
    for (const char digit : rest_.substr(0, length)) value = 10 * value + (digit - '0');
    rest_.remove_prefix(length);
    return value;
  }

  void expect(bool condition) { failed_ = failed_ || !condition; }

 private:
  std::string_view rest_;
  bool failed_ = false;
};

Minute scan_date(Scanner& scanner, DateOrder order) {
  const bool year_first = scanner.digits_ahead() == 4;
  const int first = scanner.number(1, year_first ? 4 : 2);
  const char separator = scanner.one_of("-/.");
  const int second = scanner.number(1, 2);
  scanner.one_of({&separator, 1});
  const int third = year_first ? scanner.number(1, 2) : scanner.number(4, 4);

  using std::chrono::year;
  std::chrono::year_month_day date = year(first) / second / third;
  if (!year_first) {
    date =
        separator == '.' || order == DateOrder::day_first ? year(third) / second / first : year(third) / first / second;
  }
  scanner.expect(date.ok());
  return date.ok() ? std::chrono::sys_days(date).time_since_epoch().count() * minutes_per_day : 0;
}

Minute scan_time(Scanner& scanner) {
  int hour = scanner.number(1, 2);
  scanner.one_of(":");
  int minute = scanner.number(2, 2);
  scanner.expect(minute < 60 && hour * 60 + minute <= minutes_per_day);
  if (scanner.take(":")) {
    if (scanner.number(2, 2) >= 30) ++minute;  // Spreadsheets turn 02:00 into 01:59:59.999.
    if (scanner.take(".")) scanner.number(1, 9);
  }
  scanner.take(" ");
  const bool afternoon = scanner.take("pm");
  if (afternoon || scanner.take("am")) {
    scanner.expect(hour >= 1 && hour <= 12);
    hour = hour % 12 + (afternoon ? 12 : 0);
  }
  return hour * minutes_per_hour + minute;
}

Minute scan_offset(Scanner& scanner) {
  if (scanner.take("z") || scanner.take("utc")) return 0;
  const Minute sign = scanner.one_of("+-") == '-' ? -1 : 1;
  const int hours = scanner.number(2, 2);
  scanner.take(":");
  return sign * (hours * minutes_per_hour + scanner.number(0, 2));
}

}  // namespace

std::optional<TimeStamp> parse_time_stamp(std::string_view text, DateOrder order) {
  const std::string lower = to_lower(trim(text));
  Scanner scanner(lower);
  TimeStamp stamp{scan_date(scanner, order), std::nullopt};
  if (!scanner.at_end()) {
    scanner.one_of(" t");
    stamp.clock += scan_time(scanner);
  }
  if (!scanner.at_end()) stamp.utc_offset = scan_offset(scanner);
  return scanner.read_all() ? std::optional(stamp) : std::nullopt;
}

bool looks_like_time(std::string_view text) {
  if (looks_like_number(text)) return false;
  int joins = 0;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] == ':' && is_digit(text[i - 1]) && is_digit(text[i + 1])) return true;
    if ((text[i] == '-' || text[i] == '/' || text[i] == '.') && (is_digit(text[i - 1]) || is_digit(text[i + 1])))
      ++joins;
  }
  return joins >= 2 && is_digit(text.front());
}

}  // namespace gridfront
