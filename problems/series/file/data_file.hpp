// The entry point of the data file reader, which reads one column of a CSV-like file of loads, prices, weather or
// schedules. It detects the layout, number format, time stamps and time zone (docs/data-files.md). A "stamp" is a row's
// time stamp, and a "step" is one interval of the regular time grid that the rows are put on.

#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/problems/series/file/columns.hpp"
#include "gridfront/problems/series/file/numbers.hpp"
#include "gridfront/problems/series/file/timeline.hpp"

namespace gridfront::detail::problems {

/// Which column to read, and the user's settings for what a file can leave ambiguous. Whatever is unset is detected.
struct ColumnRequest {
  std::string name = {};  ///< A header, or a number from 1. Empty for a file's only column of values.
  std::optional<DecimalMark> decimal = {};
  /// Numbers that mean "missing", in place of the defaults such as -999.
  std::optional<std::vector<double>> missing_marks = {};
  /// Texts by column name. A row is read only if each of these columns holds one of its texts.
  std::map<std::string, std::vector<std::string>> filters = {};
  std::string time_column = {};  ///< The column of stamps, or "none" to ignore stamps.
  std::optional<DateOrder> order = {};
  std::optional<StampRole> role = {};
  std::optional<TimeZone> zone = {};       ///< Overrules a zone that the file names.
  std::optional<TimeZone> site_zone = {};  ///< Assumed if the file names no zone.
  /// Whether the file is an operating schedule rather than measured data. The column's name must then match in full,
  /// NaN and infinity count as values, and no value or row may be missing or repeated.
  bool is_schedule = false;
  SourceWords words = {};  ///< What messages call the file and its lines.
};

/// A column as read from a file, before any conversion of units.
struct DataColumn : ColumnValues {
  std::string name = {};
  std::size_t number = 0;                    ///< The column's position, counted from 1.
  std::vector<std::string> unit_texts = {};  ///< Texts that may state the unit, the most reliable first.
  std::string time_name = {};                ///< The headings of the stamp columns.
  /// If set, there is one value for each step, oldest first. If not, there is one for each row, in the file's order.
  std::optional<Timeline> timeline = {};
  std::optional<std::string> stamp_error = {};     ///< Why the stamps give no timeline, if they do not.
  std::optional<std::string> date_ambiguity = {};  ///< A message, if day and month could be swapped.
  std::vector<std::string> notices = {};           ///< Notes for the user on what was assumed.
  bool mixes_series = false;  ///< The stamp error arises because rows of several meters or regions are mixed.
  /// Whether one line of the file holds separate values for several steps, as when each row is a day.
  bool shares_lines = false;

  /// Whether the step repeats the value of the step before, because one row lasts several steps. This happens to the
  /// hourly rows of a file that changes to quarter-hours.
  [[nodiscard]] bool continues_row(std::size_t step) const {
    return !shares_lines && step > 0 && lines[step] != 0 && lines[step] == lines[step - 1];
  }
};

struct ScannedRows;

/// A delimited text file with a table of values, which may have titles above it and notes below it.
class DataFile {
 public:
  /// `file` and `request` must outlive this object. Throws InputError if the file holds no table.
  DataFile(const InputFile& file, const ColumnRequest& request);
  DataFile(const DataFile&) = delete;
  DataFile& operator=(const DataFile&) = delete;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const FileFormat& file_format() const { return file_format_; }
  /// The columns that hold numbers and are not part of the time stamp.
  [[nodiscard]] std::vector<std::size_t> value_columns() const;

  /// Whether each row is a day, with a column for each of its 24, 48 or 96 steps. If the request names no column,
  /// read() joins those columns into one series.
  [[nodiscard]] bool has_a_row_a_day() const { return !day_columns().empty(); }

  /// Reads the column that the request names. Throws MissingColumn, or InputError if a cell is not a number.
  [[nodiscard]] DataColumn read() const;
  [[nodiscard]] DataColumn read(std::size_t column) const;

 private:
  /// The columns for the steps of a day, if each row is a day. Otherwise empty.
  [[nodiscard]] std::vector<std::size_t> day_columns() const;
  [[nodiscard]] DataColumn read_days() const;
  /// Replaces the marks of missing values with NaN, and puts the rows on a timeline if they have stamps.
  [[nodiscard]] DataColumn finish(ScannedRows rows, std::size_t column, const StampColumns& stamps,
                                  std::optional<StampRole> role) const;
  [[nodiscard]] StampColumns stamps_for(std::optional<std::size_t> column) const;
  [[nodiscard]] std::vector<std::string> unit_texts_of(std::size_t column) const;
  /// Returns advice for the error message about two rows with the same stamp.
  [[nodiscard]] std::string hint_on_repeat(const RepeatedStamp& repeat, const StampColumns& stamps,
                                           std::size_t column) const;

  std::optional<InputFile> unquoted_;  ///< A repaired copy, if every line of the file was wrapped in quotes.
  const InputFile& file_;
  const ColumnRequest& request_;
  Layout layout_;
  FileFormat file_format_;
};

}  // namespace gridfront::detail::problems
