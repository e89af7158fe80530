#include "gridfront/problems/solar/weather.hpp"

#include <algorithm>
#include <iterator>
#include <memory>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/solar/sky_maker.hpp"

namespace gridfront::detail::problems {
namespace {

/// The keys that both forms of `weather` have.
std::vector<Option> weather_site_keys() {
  return {Option::number("latitude", "Degrees north; by default the file's").between(-90, 90).optional(),
          Option::number("longitude", "Degrees east; by default the file's").between(-180, 180).optional(),
          Option::choice(
              "sampling",
              "Whether rows are means over their step or values at their stamp; by default the file format's, or mean",
              {"mean", "instant"})
              .optional()};
}

/// The form `{file: ...}` is a series of the file's GHI, with further keys.
Option weather_file_form() {
  const std::vector<Option> forms = series_option("", "").parts;
  const Option& series_file = *std::ranges::find(forms, "{file}", &Option::name);
  std::vector<Option> keys = {
      Option::text("file", "Its path, from the configuration's folder"),
      Option::text("column", "The column of global horizontal irradiance").or_default("GHI"),
      Option::text("dni_column", "That of direct normal irradiance, or none; by default DNI, if there is one")
          .optional(),
      Option::text("dhi_column", "That of diffuse horizontal irradiance, or none; by default DHI, if there is one")
          .optional()};
  std::ranges::move(weather_site_keys(), std::back_inserter(keys));
  std::ranges::copy_if(series_file.parts, std::back_inserter(keys),
                       [](const Option& key) { return !is_one_of(key.name, "file column outlook cumulative"); });
  return Option::section("{file}", "An EPW, TMY3, NSRDB, PVGIS or other weather file", std::move(keys));
}

Option weather_series_form() {
  std::vector<Option> keys = {series_option("ghi", "Global horizontal irradiance, W/m2"),
                              series_option("dni", "Direct normal irradiance, W/m2").optional(),
                              series_option("dhi", "Diffuse horizontal irradiance, W/m2").optional()};
  std::ranges::move(weather_site_keys(), std::back_inserter(keys));
  return Option::section("{ghi}", "Separate series", std::move(keys));
}

/// The parts of Daylight that are stored, in the order of split_daylight().
std::vector<std::string> daylight_part_names() {
  return {"direct_east", "direct_north", "direct_up", "isotropic", "horizon_band"};
}

std::vector<std::vector<double>> split_daylight(const std::vector<Daylight>& steps) {
  std::vector<std::vector<double>> parts(daylight_part_names().size());
  for (const Daylight& light : steps) {
    auto part = parts.begin();
    for (const double value : {light.direct.east, light.direct.north, light.direct.up, light.isotropic, light.horizon})
      (part++)->push_back(value);
  }
  return parts;
}

}  // namespace

Option weather_option() {
  // Built once, as every problem's declaration has it.
  static const std::vector<Option> forms = {weather_file_form(), weather_series_form()};
  return Option::one_of("weather", "Or sunlight on a horizontal plane, from which that on the array is worked out",
                        forms)
      .known_as("weather");
}

Weather read_weather(const Config& weather, double albedo, SeriesReader& reader) {
  // Stays null if the study is a stored one, or if this is a scenario's reader. Nothing is computed in either case.
  std::shared_ptr<SkyMaker> sky;
  const std::vector<double>& latitude = reader.inputs().freeze(weather.path + ".latitude", [&] {
    WeatherSite site = read_weather_site(weather, reader.inputs());
    const double latitude_deg = site.location.latitude_deg;
    sky = std::make_shared<SkyMaker>(weather, std::move(site), reader.inputs());
    return std::vector{latitude_deg};
  });
  if (latitude.size() != 1) weather.fail("was stored without its latitude");

  std::vector<const Config*> sources = {&ghi_series_of(weather)};
  const std::vector<double> ghi = reader.read(*sources.front(), Quantity::irradiance);
  for (const char* key : {"dni", "dhi"}) {
    if (!weather.has(key)) continue;
    sources.push_back(&weather[key]);
    static_cast<void>(reader.read(weather[key], Quantity::irradiance));
  }
  const std::vector<std::vector<double>> parts = reader.read_derived(
      {std::move(sources), daylight_part_names(), [sky, &weather](SeriesMaker& maker, const ScenarioDraw& draw) {
         if (!sky) weather.fail("was stored without all of its series");
         return split_daylight(sky->make(maker, draw));
       }});

  Weather result{std::vector<Daylight>(ghi.size()), latitude.front()};
  for (std::size_t step = 0; step < ghi.size(); ++step)
    result.light[step] = {
        {parts[0][step], parts[1][step], parts[2][step]}, parts[3][step], parts[4][step], albedo * ghi[step]};
  return result;
}

}  // namespace gridfront::detail::problems
