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

/// Which column to read, and what the file may leave in doubt.
struct ColumnRequest {
  std::string name = {};  ///< A header, or a number from 1. Empty for a file's only column of values.
  std::optional<DecimalMark> decimal = {};
  std::optional<std::vector<double>> missing_marks = {};         ///< In place of the usual -999 and its like.
  std::map<std::string, std::vector<std::string>> filters = {};  ///< Only rows with one of the texts in that column.
  std::string time_column = {};
  std::optional<DateOrder> order = {};
  std::optional<StampRole> role = {};
  std::optional<TimeZone> zone = {};
  std::optional<TimeZone> site_zone = {};
  bool is_schedule = false;  ///< The name must be whole, NaN and infinity are values, and nothing may be missing.
};

struct DataColumn : Cells {
  std::string name = {};
  std::size_t number = 0;                    ///< From 1.
  std::vector<std::string> unit_texts = {};  ///< Whatever in the file may state the unit, the surest first.
  std::string time_name = {};                ///< The headings of its stamps.
  std::optional<Timeline> timeline = {};     ///< With one there is a cell a step, oldest first; without, a cell a row.
  std::optional<std::string> stamp_fault = {};  ///< Why its stamps give no timeline.
  std::optional<std::string> date_doubt = {};
  std::vector<std::string> notices = {};
  bool mixes_series = false;  ///< The fault is that its rows are of several meters or regions.
  bool shares_lines = false;  ///< Several steps have values of their own on one line.

  /// Whether the step is not the first of its row.
  [[nodiscard]] bool is_held(std::size_t step) const {
    return !shares_lines && step > 0 && lines[step] != 0 && lines[step] == lines[step - 1];
  }
};

struct ScannedRows;

/// A delimited text file of values, below any titles and above any notes.
class DataFile {
 public:
  /// Both must outlive it. Throws InputError if the file holds no table.
  DataFile(const InputFile& file, const ColumnRequest& request);
  DataFile(const DataFile&) = delete;
  DataFile& operator=(const DataFile&) = delete;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Publisher& publisher() const { return publisher_; }
  /// Those that hold numbers and are no part of the time.
  [[nodiscard]] std::vector<std::size_t> value_columns() const;

  /// Whether each row is a day, with a column for each of its steps. They are then read as one.
  [[nodiscard]] bool has_a_row_a_day() const { return !day_columns().empty(); }

  /// The one that the request names. Throws MissingColumn, or InputError on a cell that is no number.
  [[nodiscard]] DataColumn read() const;
  [[nodiscard]] DataColumn read(std::size_t column) const;

 private:
  /// Empty unless each row is a day.
  [[nodiscard]] std::vector<std::size_t> day_columns() const;
  [[nodiscard]] DataColumn read_days() const;
  [[nodiscard]] DataColumn finish(ScannedRows rows, std::size_t column, const StampColumns& stamps,
                                  std::optional<StampRole> role) const;
  [[nodiscard]] StampColumns stamps_for(std::optional<std::size_t> column) const;
  [[nodiscard]] std::vector<std::string> unit_texts_of(std::size_t column) const;
  [[nodiscard]] std::string hint_on_repeat(const RepeatedStamp& repeat, const StampColumns& stamps,
                                           std::size_t column) const;

  std::optional<InputFile> unquoted_;
  const InputFile& file_;
  const ColumnRequest& request_;
  Layout layout_;
  Publisher publisher_;
};

}  // namespace gridfront::detail::problems
