#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/file/layout.hpp"
#include "gridfront/problems/series/measure/zone.hpp"

namespace gridfront::detail::problems {

/// Where in its step a stamp lies. Any stamp `within` a step, such as its middle, stands for that step.
enum class StampRole { start, end, within };

/// What a known format says of its table, outside the table or only in its manual.
struct Publisher {
  std::string name = {};  ///< Empty for a file of no known format.
  std::optional<TimeZone> zone = {};
  std::optional<StampRole> role = {};
  bool is_weather = false;                           ///< Such files often leave out 29 February.
  std::map<std::size_t, std::string> units = {};     ///< By column.
  std::map<std::size_t, double> missing_marks = {};  ///< By column.
  std::vector<std::string> notices = {};
};

/// Knows EPW, TMY3, PVGIS, NSRDB and Renewables.ninja by their headings. It gives an EPW file the header that it lacks.
[[nodiscard]] Publisher recognise_publisher(Layout& layout);

}  // namespace gridfront::detail::problems
