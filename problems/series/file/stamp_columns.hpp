// Part of the data file reader: finds the columns of a table that hold the time stamps, and combines them into one
// stamp for each row.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/file/layout.hpp"
#include "gridfront/problems/series/file/time_stamp.hpp"

namespace gridfront::detail::problems {

/// The indices of the columns that make up a row's time stamp. It may be in one cell or be spread over several.
struct StampColumns {
  using Index = std::optional<std::size_t>;

  Index stamp = {};  ///< A date, perhaps with a time of day.
  Index year = {};   ///< Year, month and day in separate columns, used if there is no `stamp`.
  Index month = {};
  Index day = {};
  Index time = {};  ///< A time of day, such as "13:00".
  Index hour = {};  ///< Instead of `time`: the number of the hour or of the settlement period.
  Index minute = {};
  Index quarter = {};       ///< Instead of `minute`: the number of the interval within the hour, from 1.
  bool is_numeric = false;  ///< `stamp` holds a number, such as Unix time or 2024013113.
  /// How to read such a number if it has ten digits. Empty if both readings fit, which is an error.
  std::optional<TenDigits> ten_digits = TenDigits::packed;

  [[nodiscard]] bool has_date() const { return stamp || day; }
  /// Parses a cell of the column `stamp`.
  [[nodiscard]] std::optional<TimeStamp> parse(std::string_view cell) const;
  /// The indices of all these columns, ascending. Empty for a table without time stamps.
  [[nodiscard]] std::vector<std::size_t> all() const;
  /// The row's cells in these columns, joined by spaces.
  [[nodiscard]] std::string text_in(const CsvRow& row) const;
};

/// Finds the time stamps that belong to the column of data whose index is `values`. Among several columns of stamps, it
/// prefers the start of an interval to its end, and then UTC to local time. `wanted` is the column of stamps that the
/// user chose, if any, and overrules those preferences.
[[nodiscard]] StampColumns find_stamp_columns(const Layout& layout, std::optional<std::size_t> values,
                                              std::optional<std::size_t> wanted);

/// Whether a heading says that its stamps mark the ends of intervals, as "Hour Ending" and "Datum bis" do.
[[nodiscard]] bool label_means_ends(std::string_view label);

/// Parses the stamps row by row. Numbered hours and periods are converted to times only in finish(), because their
/// range shows whether they count from 0 or 1 and how long a period is.
class StampCollector {
 public:
  explicit StampCollector(const StampColumns& columns) : columns_(columns) {}

  /// Appends the row's stamp. Returns false, and appends nothing, if the row has no stamp that can be parsed.
  bool add(const CsvRow& row);

  struct Stamps {
    std::vector<TimeStamp> rows;
    bool count_from_one = false;  ///< Hours or periods count from 1, so each stamp is the end of its step.
  };
  [[nodiscard]] Stamps finish() &&;

 private:
  [[nodiscard]] std::optional<TimeStamp> date_in(const CsvRow& row) const;

  StampColumns columns_;
  std::vector<TimeStamp> stamps_;
  std::vector<std::pair<float, int>> hours_and_parts_;  ///< For each row, its `hour` and its `minute` or `quarter`.
};

}  // namespace gridfront::detail::problems
