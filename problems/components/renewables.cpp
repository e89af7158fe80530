#include "gridfront/problems/components/renewables.hpp"

#include "gridfront/problems/components/pv.hpp"
#include "gridfront/problems/components/wind.hpp"

namespace gridfront::detail::problems {

Option renewables_option(const std::vector<Option>& more_keys) {
  std::vector<Option> types = {
      Option::section("profile", "Output that is already known", {series_option("power", "Output, kW")}), wind_option(),
      pv_option()};
  for (Option& type : types) type.parts.insert(type.parts.end(), more_keys.begin(), more_keys.end());
  return Option::named("renewables", "Renewable sources, by name",
                       Option::typed("", "Kind of source", std::move(types)))
      .sized(0, 1000)
      .or_default("{}");
}

std::vector<Renewable> read_renewables(const Config& sources, SeriesReader& reader) {
  std::vector<Renewable> renewables;
  for (const Config& source : sources.items) {
    const std::string& type = source["type"].text;
    if (type == "wind") {
      renewables.push_back({source.key, wind_power_kw(source, reader)});
    } else if (type == "pv") {
      renewables.push_back({source.key, pv_power_kw(source, reader)});
    } else {
      renewables.push_back({source.key, reader.read(source["power"], Quantity::generation)});
    }
  }
  return renewables;
}

std::optional<double> rated_kw_of(const Config& source) {
  if (source["type"].text == "profile") return std::nullopt;
  return source["type"].text == "pv" ? pv_rated_kw(source) : source["rated_kw"].number;
}

}  // namespace gridfront::detail::problems
