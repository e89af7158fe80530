#pragma once

#include <optional>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/file/data_file.hpp"
#include "gridfront/problems/series/measure/units.hpp"

namespace gridfront::detail::problems {

/// A series as its source has it, before it is fitted to a horizon: in the quantity's unit, scaled, and filled if the
/// user asked for that.
struct Record : Cells {
  std::string file = {};
  std::optional<Minute> step_minutes = {};  ///< None: a row is a step of the horizon.
  std::optional<Timeline> timeline = {};

  [[nodiscard]] bool has_dates() const { return timeline && timeline->dating != Timeline::Dating::undated; }
  [[nodiscard]] bool has_years() const { return timeline && timeline->dating == Timeline::Dating::dated; }
  /// Keeps the steps that start from `from` and before `to` on its own clock.
  void cut(Minute from, Minute to);
};

/// The keys that say how to read a file's column; `gridfront inspect` has them as flags.
[[nodiscard]] std::vector<Option> column_keys();
/// From those keys, checked.
[[nodiscard]] ColumnRequest column_request(const Config& keys);

/// The time zone that the value names.
[[nodiscard]] TimeZone read_zone(const Config& name);
/// Midnight of the date that the value is.
[[nodiscard]] Minute read_date(const Config& date);

/// Whether the series has a length of its own: it is a file that is no mere history, or a list of values.
[[nodiscard]] bool is_recorded(const Config& series);

struct RecordSetting {
  Quantity quantity = Quantity::load;
  Minute usual_step_minutes = minutes_per_hour;  ///< For rows that have none of their own.
  std::optional<TimeZone> site_zone = {};
};

[[nodiscard]] Record read_record(const Config& series, const RecordSetting& setting, Inputs& inputs);

/// From the series' `unit`, if it has one.
[[nodiscard]] std::optional<Conversion> stated_conversion(const Config& series, Quantity quantity);

/// A number of the series after its `scale` and `at_least`.
[[nodiscard]] double adjusted(double value, const Config& series);

}  // namespace gridfront::detail::problems
