// The renewable sources `profile`, `wind` and `pv`, whose size is their rated power.
#include "gridfront/problems/components/pv.hpp"
#include "gridfront/problems/components/wind.hpp"
#include "gridfront/problems/microgrid/asset_keys.hpp"
#include "gridfront/problems/microgrid/kinds/kind.hpp"
#include "gridfront/problems/microgrid/sizes.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

constexpr Range tilts_deg = {0, 90};
/// Negative azimuths let a range pass through north, as it must south of the equator.
constexpr Range azimuths_deg = {-180, 360};

Option with_size_and_cost(Option section) {
  set_key(section, size_option("rated_kw", "Rated power"));
  set_key(section, cost_option({}));
  return section;
}

void add_sized_source(const Config& keys, const Source& source, Site& site) {
  site.sources.push_back(source);
  add_asset(keys, {keys.key, {source.size}}, site);
}

void add_rated_source(const Config& keys, Site& site) {
  add_sized_source(keys, {keys.key, read_parameter(keys, "rated_kw", "kW", site)}, site);
}

Option declare_profile() {
  return with_size_and_cost(Option::section("profile", "Output that is already known",
                                            {series_option("output_per_kw", "kW for each rated kW; it may pass 1")}));
}

SourceOutput read_profile(const Config& keys, SeriesReader& reader) {
  return {reader.read(keys["output_per_kw"], Quantity::generation)};
}

Option declare_wind() {
  return with_size_and_cost(wind_option());
}

SourceOutput read_wind(const Config& keys, SeriesReader& reader) {
  return {wind_output_per_kw(keys, reader)};
}

Option declare_pv() {
  Option section = with_size_and_cost(pv_option());
  set_key(section, size_option("rated_kw", "Output at 1000 W/m2").optional());
  set_key(section, setting_option("tilt_deg", "With weather: the angle from the horizontal", tilts_deg).optional());
  set_key(section, setting_option("azimuth_deg", "With weather: 90 is east and 180 is south", azimuths_deg).optional());
  return section;
}

bool searches_angles(const Config& keys) {
  return keys.has("tilt_deg") && keys.has("azimuth_deg") &&
         !(keys["tilt_deg"].is_scalar() && keys["azimuth_deg"].is_scalar());
}

void add_pv(const Config& keys, Site& site) {
  const double rated_kw = pv_rated_kw(keys);  // This also checks that the size is given in one way only.
  Source source{keys.key, keys.has("rated_kw")
                              ? read_parameter(keys, "rated_kw", "kW", site)
                              : site.add({keys.key, "rated_kw", "kW", Parameter::Role::size, {rated_kw, rated_kw}})};
  if (searches_angles(keys)) {
    source.tilt_deg = read_parameter(keys, "tilt_deg", "degrees", site, Parameter::Role::angle);
    source.azimuth_deg = read_parameter(keys, "azimuth_deg", "degrees", site, Parameter::Role::angle);
  }
  add_sized_source(keys, source, site);
}

SourceOutput read_pv(const Config& keys, SeriesReader& reader) {
  if (!searches_angles(keys)) return {pv_power_kw(keys, 1, reader)};
  const auto range_of = [](const Config& angle) {
    return angle.is_scalar() ? Range{angle.number, angle.number} : Range{angle["min"].number, angle["max"].number};
  };
  SourceOutput output{std::vector<double>(reader.horizon().steps), std::make_shared<const PvOutput>(keys, reader)};
  const Range tilt_deg = range_of(keys["tilt_deg"]);
  const Range azimuth_deg = range_of(keys["azimuth_deg"]);
  for (std::size_t step = 0; step < output.kw.size(); ++step)
    output.kw[step] = output.panel->max_per_kw(step, tilt_deg, azimuth_deg);
  return output;
}

const KindRegistration profile_kind({declare_profile, add_rated_source, read_profile});
const KindRegistration wind_kind({declare_wind, add_rated_source, read_wind});
const KindRegistration pv_kind({declare_pv, add_pv, read_pv});

}  // namespace
}  // namespace gridfront::detail::problems::microgrid
