// Part of the data file reader: recognises the standard formats of weather and renewable-output files, and supplies
// what they define outside the table, such as the time zone and the units.

#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/file/layout.hpp"
#include "gridfront/problems/series/measure/zone.hpp"

namespace gridfront::detail::problems {

/// Which instant of its time step a row's time stamp marks. `within` is any instant inside the step, such as the
/// middle.
enum class StampRole { start, end, within };

/// Facts about a file that come from the lines above its table or from the specification of its format.
struct FileFormat {
  std::string name = {};  ///< Empty for a file of no known format.
  std::optional<TimeZone> zone = {};
  std::optional<StampRole> role = {};
  bool is_weather = false;                           ///< Weather files often leave out 29 February.
  std::map<std::size_t, std::string> units = {};     ///< By column index.
  std::map<std::size_t, double> missing_marks = {};  ///< By column index, the number that means "missing".
  std::vector<std::string> notices = {};             ///< Notes on the time zone, for the user.
};

/// Recognises EPW, TMY3, PVGIS, NSRDB and Renewables.ninja files by the lines above their data. For any other file, it
/// looks only for a stated time zone. An EPW file has no column names, so they are added to `layout`.
[[nodiscard]] FileFormat recognise_format(Layout& layout);

}  // namespace gridfront::detail::problems
