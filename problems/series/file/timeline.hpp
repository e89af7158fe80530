#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/errors.hpp"
#include "gridfront/problems/series/file/publisher.hpp"
#include "gridfront/problems/series/file/stamp_columns.hpp"

namespace gridfront::detail::problems {

/// The most steps that a file may span: ten years by the minute.
inline constexpr std::size_t most_file_steps = 6'000'000;

/// When a column's steps are.
struct Timeline {
  enum class Dating {
    dated,
    typical,  ///< Months and days, but of no one year.
    undated   ///< Times of day alone.
  };

  Dating dating = Dating::dated;
  /// Of the first step: in UTC if the zone is known, and otherwise on the file's clock as it runs in winter.
  Minute start = 0;
  Minute step_minutes = 0;    ///< 0 for a single row.
  Clock clock = {};           ///< The file's, against the one that `start` is on.
  std::string zone = {};      ///< Empty if it is not known.
  bool borrows_zone = false;  ///< It is the site's, for want of one of its own.
  StampRole role = StampRole::start;
  bool newest_first = false;

  [[nodiscard]] std::string reading_of(std::size_t step) const {
    return format_time(clock.reading_at(start + static_cast<Minute>(step) * step_minutes));
  }
};

/// A column's cells, a row or a step each.
struct Cells {
  std::vector<double> values;        ///< NaN where one is missing.
  std::vector<std::uint32_t> lines;  ///< 0 for a step without a row. A row that lasts several steps is in each.
};

struct TimeHints {
  std::string file;
  std::string label;  ///< The headings of the stamps' columns.
  bool has_dates = true;
  const Publisher& publisher;
  std::optional<TimeZone> zone = {};       ///< The user's for this file, which overrules the file.
  std::optional<TimeZone> site_zone = {};  ///< For a file that names none.
  std::optional<DateOrder> order = {};
  std::optional<StampRole> role = {};
  bool keeps_repeats = false;  ///< Otherwise a row that is there twice counts once.
};

/// Stamps that cannot be put a step apart. The rows can still be taken in order.
class StampFault : public InputError {
 public:
  using InputError::InputError;
};

/// Two rows have one time and different values.
class RepeatedStamp : public StampFault {
 public:
  RepeatedStamp(const SourceLocation& place, std::string_view message, std::size_t earlier)
      : StampFault(place, message), lines{earlier, place.line} {}

  std::array<std::size_t, 2> lines;
};

struct Arrangement {
  Timeline timeline;
  Cells steps;
  std::vector<std::string> notices = {};
  std::optional<std::string> doubt = {};  ///< The dates could be others, though the steps are the same.
};

/// Puts rows in the order of their stamps, a step apart. Throws StampFault.
[[nodiscard]] Arrangement arrange_rows(const Cells& rows, StampCollector::Stamps stamps, const TimeHints& hints);

}  // namespace gridfront::detail::problems
