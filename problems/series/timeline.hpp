#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/calendar.hpp"

namespace gridfront {

/// A cell of a file, with its line.
struct Cell {
  std::string text;
  std::size_t line = 0;
};

/// What a file's time stamps say of its rows.
struct Timeline {
  Minute start = 0;         ///< When the earliest row's step begins.
  Minute step_minutes = 0;  ///< The commonest gap between rows; 0 if the stamps do not tell.
  std::optional<Minute> utc_offset = {};
  bool offset_changes = false;
  bool newest_first = false;
  bool marks_ends = false;  ///< A stamp of 24:00 shows that each is the end of its row's step.
  /// "file:line: ..." for the first stamp that is unreadable or not one step after the last.
  std::optional<std::string> fault = {};
};

[[nodiscard]] Timeline read_timeline(const std::vector<Cell>& stamps, const std::string& file);

}  // namespace gridfront
