#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gridfront/problems/series/measure/zone.hpp"

namespace gridfront::detail::problems {

/// Rows stamped by a wall clock, oldest first.
struct WallRows {
  enum class Content : std::uint8_t { value, zero, nothing };

  std::vector<Minute> starts;  ///< Each stamp; less one step if it is an end.
  std::vector<Content> contents;
  Minute step_minutes = 0;
  bool stamps_are_ends = false;
  std::vector<Minute> midnights = {};  ///< Of each row's day, if the rows are numbered within it.
};

/// Where the rows lie on the steady clock.
struct Placement {
  std::vector<std::optional<Minute>> starts;       ///< None for a row that holds the place of the hour lost in spring.
  std::optional<std::size_t> impossible_row = {};  ///< The first that has a value in that hour.
  std::size_t faults = 0;                          ///< Steps without a value, and values too many.
  bool follows_a_change = false;                   ///< The rows show that the clock changed.
};

/// Reads the rows by that clock, in whichever way of writing a change suits them best.
[[nodiscard]] Placement place_rows(const WallRows& rows, const Clock& clock);

/// For rows that skip or repeat an hour just where some country's clocks did: that clock, against its own winter time.
/// Many zones share such dates, so it does not tell the offset from UTC.
[[nodiscard]] std::optional<Clock> infer_clock(const WallRows& rows);

}  // namespace gridfront::detail::problems
