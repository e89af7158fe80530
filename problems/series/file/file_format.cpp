#include "gridfront/problems/series/file/file_format.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/file/numbers.hpp"

namespace gridfront::detail::problems {
namespace {

/// Returns the zone at a numeric UTC offset, which is in hours by default. Empty if the text is no possible offset.
std::optional<TimeZone> zone_from(std::string_view offset, double minutes_per_unit = 60) {
  std::optional<double> number = read_number(offset, DecimalMark::point);
  if (!number) number = read_number(offset, DecimalMark::comma);
  if (!number || !(std::abs(*number * minutes_per_unit) <= max_utc_offset_hours * minutes_per_hour))
    return std::nullopt;
  return TimeZone::fixed(std::llround(*number * minutes_per_unit));
}

/// Returns the first heading that begins with `start` (in lower case), with its cells joined by commas. Empty if none
/// does.
std::string heading_with(const Layout& layout, std::string_view start) {
  for (const CsvRow& row : layout.headings) {
    if (!to_lower(row.cell(0)).starts_with(start)) continue;
    std::string line;
    for (const std::string& cell : row.cells) line += cell + ",";
    return line;
  }
  return {};
}

/// Returns a field of the metadata in a file whose first line holds the names of fields and whose second holds values.
std::string_view site_detail(const Layout& layout, std::string_view name) {
  if (layout.headings.size() < 3) return {};
  const std::vector<std::string>& names = layout.headings[0].cells;
  const auto found = std::ranges::find(names, name, to_lower);
  return found == names.end() ? std::string_view()
                              : layout.headings[1].cell(static_cast<std::size_t>(found - names.begin()));
}

std::optional<TimeZone> stated_zone(const Layout& layout) {
  constexpr std::string_view names = "timezone tz zeitzone";
  if (auto zone = zone_from(site_detail(layout, "utc_offset_seconds"), 1.0 / 60)) return zone;
  if (auto zone = TimeZone::mentioned_in(layout.metadata(names))) return zone;
  // In a column of zones, only UTC or a full name is trusted. GMT or an offset may hold only for the first rows'
  // season.
  const std::optional<std::size_t> column = layout.column_named(names);
  const std::string_view cell = column ? layout.sample.front().cell(*column) : "";
  return to_lower(cell) == "utc" || cell.find('/') != std::string_view::npos ? TimeZone::mentioned_in(cell)
                                                                             : std::nullopt;
}

/// The EnergyPlus weather format. Its columns are fixed, and each has its own sentinel for a missing value.
FileFormat epw(Layout& layout) {
  constexpr double none = 0;
  const std::initializer_list<std::pair<const char*, double>> fields = {{"Year", none},
                                                                        {"Month", none},
                                                                        {"Day", none},
                                                                        {"Hour", none},
                                                                        {"Minute", none},
                                                                        {"Source flags", none},
                                                                        {"Dry-bulb (C)", 99.9},
                                                                        {"Dew-point (C)", 99.9},
                                                                        {"Relative humidity (%)", 999},
                                                                        {"Pressure (Pa)", 999999},
                                                                        {"ETR (W/m2)", 9999},
                                                                        {"ETRN (W/m2)", 9999},
                                                                        {"Infrared (W/m2)", 9999},
                                                                        {"GHI (W/m2)", 9999},
                                                                        {"DNI (W/m2)", 9999},
                                                                        {"DHI (W/m2)", 9999},
                                                                        {"Global illuminance (lx)", 999999},
                                                                        {"Direct illuminance (lx)", 999999},
                                                                        {"Diffuse illuminance (lx)", 999999},
                                                                        {"Zenith luminance (cd/m2)", 9999},
                                                                        {"Wind direction (deg)", 999},
                                                                        {"Wind speed (m/s)", 999},
                                                                        {"Total sky cover", 99},
                                                                        {"Opaque sky cover", 99},
                                                                        {"Visibility (km)", 9999},
                                                                        {"Ceiling height (m)", 99999},
                                                                        {"Weather observed", none},
                                                                        {"Weather codes", none},
                                                                        {"Precipitable water (mm)", 999},
                                                                        {"Aerosol optical depth", 0.999},
                                                                        {"Snow depth (cm)", 999},
                                                                        {"Days since snow", 99},
                                                                        {"Albedo", 999},
                                                                        {"Rain (mm)", 999},
                                                                        {"Rain hours", 99}};
  FileFormat file_format{"EPW", zone_from(layout.headings.front().cell(8)), StampRole::end, true};
  CsvRow header{layout.headings.back().line, {}};
  for (const auto& [name, missing] : fields) {
    if (missing != none) file_format.missing_marks[header.cells.size()] = missing;
    header.cells.emplace_back(name);
  }
  // Hourly files give the minute as 0, 30 or 60, depending on their source, so that column is ignored in them.
  if (layout.sample.size() < 2 || layout.sample[0].cell(3) != layout.sample[1].cell(3)) header.cells[4] = "Unused";
  if (to_lower(heading_with(layout, "comments 2")).find("irradiance time offset") != std::string::npos &&
      file_format.zone && file_format.zone->name() != "UTC") {
    file_format.notices.push_back(
        locate({layout.file, 1}, "the header gives " + file_format.zone->name() +
                                     " and is followed, but PVGIS has written such files with their rows in UTC; if "
                                     "the sun comes too early, set timezone to UTC"));
  }
  layout.header = layout.headings.size();
  layout.headings.push_back(std::move(header));
  return file_format;
}

FileFormat pvgis(const Layout& layout) {
  FileFormat file_format{"PVGIS", TimeZone::fixed(0), StampRole::within, true};
  const std::map<std::string, std::string> units = {{"P", "W"}, {"T2m", "C"}, {"WS10m", "m/s"}};
  for (std::size_t i = 0; i < layout.width(); ++i) {
    const std::string name = layout.name_of(i);
    if (units.contains(name)) file_format.units[i] = units.at(name);
    if (name.starts_with('G')) file_format.units[i] = "W/m2";
  }
  return file_format;
}

FileFormat nsrdb(const Layout& layout) {
  FileFormat file_format{"NSRDB", zone_from(site_detail(layout, "time zone")), StampRole::within, true};
  for (std::size_t i = 0; i < layout.width(); ++i) {
    const std::string_view unit = site_detail(layout, to_lower(layout.name_of(i)) + " units");
    if (!unit.empty()) file_format.units[i] = unit;
  }
  return file_format;
}

/// The file's second line gives the units: "# Units: time in UTC, local_time in Europe/London, electricity in kW".
FileFormat ninja(const Layout& layout) {
  FileFormat file_format{"Renewables.ninja", TimeZone::fixed(0)};
  const std::string units = heading_with(layout, "# units:");
  for (std::size_t i = 0; i < layout.width(); ++i) {
    for (const char* before : {" ", ","}) {
      const std::string lead = before + layout.name_of(i) + " in ";
      if (const std::size_t at = units.find(lead); at != std::string::npos)
        file_format.units[i] = units.substr(at + lead.size(), units.find(',', at + 1) - at - lead.size());
    }
  }
  return file_format;
}

}  // namespace

FileFormat recognise_format(Layout& layout) {
  if (layout.headings.empty()) return {};
  const CsvRow& first = layout.headings.front();
  if (to_lower(first.cell(0)) == "location" && !heading_with(layout, "data periods").empty()) return epw(layout);
  if (layout.name_of(0) == "Date (MM/DD/YYYY)" && layout.name_of(1) == "Time (HH:MM)" && layout.header == 1)
    return {"TMY3", zone_from(first.cell(3)), StampRole::end, true};
  const std::string_view stamp = layout.sample.front().cell(0);
  if (layout.name_of(0).starts_with("time") && stamp.size() == 13 && stamp[8] == ':') return pvgis(layout);
  if (!site_detail(layout, "time zone").empty() && to_lower(layout.name_of(0)) == "year") return nsrdb(layout);
  if (!heading_with(layout, "# renewables.ninja").empty()) return ninja(layout);
  return {.zone = stated_zone(layout)};
}

}  // namespace gridfront::detail::problems
