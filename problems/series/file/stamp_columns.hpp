#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/file/layout.hpp"
#include "gridfront/problems/series/file/time_stamp.hpp"

namespace gridfront::detail::problems {

/// Where a table has its time: in one cell, or spread over several.
struct StampColumns {
  using Index = std::optional<std::size_t>;

  Index stamp = {};  ///< A date, perhaps with its time.
  Index year = {};   ///< Or its parts.
  Index month = {};
  Index day = {};
  Index time = {};  ///< "13:00".
  Index hour = {};  ///< Or a number: the hour, or the period of the day.
  Index minute = {};
  Index quarter = {};  ///< Or the part of the hour, from 1.
  bool is_numeric = false;

  [[nodiscard]] bool has_date() const { return stamp || day; }
  /// In the table's order. Empty for a table without time.
  [[nodiscard]] std::vector<std::size_t> all() const;
  [[nodiscard]] std::string text_in(const CsvRow& row) const;
};

/// Of several stamps it takes those that go with the column `values`: UTC before local time, and a start before an end.
/// `wanted` settles that choice.
[[nodiscard]] StampColumns find_stamp_columns(const Layout& layout, std::optional<std::size_t> values,
                                              std::optional<std::size_t> wanted);

/// Whether a heading says that its times are ends, as "Hour Ending" and "Datum bis" do.
[[nodiscard]] bool names_ends(std::string_view label);

/// Reads the stamps row by row. What a numbered hour or period means is known only once all have been seen.
class StampCollector {
 public:
  explicit StampCollector(const StampColumns& columns) : columns_(columns) {}

  /// False if the row has no stamp that can be read.
  bool add(const CsvRow& row);

  struct Stamps {
    std::vector<TimeStamp> rows;
    bool count_from_one = false;  ///< Each is the end of the nth step of its day.
  };
  [[nodiscard]] Stamps finish() &&;

 private:
  [[nodiscard]] std::optional<TimeStamp> date_in(const CsvRow& row) const;

  StampColumns columns_;
  std::vector<TimeStamp> stamps_;
  std::vector<std::pair<float, int>> hours_and_parts_;
};

}  // namespace gridfront::detail::problems
