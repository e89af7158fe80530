// Part of the data file reader: finds what the lines above a weather file's table say about the place and the manner
// of its measurements.

#pragma once

#include <optional>
#include <string>

#include "gridfront/problems/series/file/file_format.hpp"

namespace gridfront::detail::problems {

/// A value that is written above the table.
struct HeaderValue {
  std::string text;
  SourceLocation place;

  /// The number that the text begins with, as in "37 deg.". Empty if there is none.
  [[nodiscard]] std::optional<double> number() const;
};

/// Where and how a weather file's data was measured. PVGIS is a service that exports solar irradiance data.
/// Each member is empty if the file does not state it.
struct FileSite {
  std::optional<HeaderValue> latitude_deg = {};
  std::optional<HeaderValue> longitude_deg = {};
  std::optional<HeaderValue> slope_deg = {};  ///< PVGIS: the tilt of the plane that its irradiance is on.
  /// PVGIS: how long after each stamp the satellite's image was taken.
  std::optional<HeaderValue> time_offset_hours = {};
};

[[nodiscard]] FileSite read_file_site(const Layout& layout, const FileFormat& file_format);

}  // namespace gridfront::detail::problems
