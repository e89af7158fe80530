#include "gridfront/experiments/results/config_json.hpp"

#include <cmath>
#include <set>

#include <nlohmann/json.hpp>

namespace gridfront::detail::experiments {
namespace {

void fill(Config& config, const Json& json, const std::set<std::string>& defaulted) {
  config.is_default = defaulted.contains(config.path);
  if (!json.is_structured()) {
    config.kind = Config::Kind::text;
    config.text = json.is_string() ? json.get<std::string>() : json.dump();
    return;
  }
  config.kind = json.is_array() ? Config::Kind::list : Config::Kind::map;
  for (const auto& entry : json.items()) {
    Config& item = config.items.emplace_back();
    if (json.is_object()) item.key = entry.key();
    item.path = config.path.empty() ? entry.key() : config.path + "." + entry.key();
    item.place = config.place;
    fill(item, entry.value(), defaulted);
  }
}

Json values_of(const Config& config, std::set<std::string>& defaulted) {
  if (config.is_default && config.is_scalar()) defaulted.insert(config.path);
  if (config.kind == Config::Kind::text) return config.text;
  if (config.kind == Config::Kind::flag) return config.flag();
  if (config.kind == Config::Kind::number) {
    return config.number == std::floor(config.number) ? Json(static_cast<std::int64_t>(config.number))
                                                      : Json(config.number);
  }
  Json json = config.kind == Config::Kind::list ? Json::array() : Json::object();
  for (const Config& item : config.items) {
    (json.is_array() ? json.emplace_back() : json[item.key]) = values_of(item, defaulted);
  }
  return json;
}

}  // namespace

std::string config_to_json(const Config& config) {
  std::set<std::string> defaulted;
  Json values = values_of(config, defaulted);
  return json_text({{"configuration", std::move(values)}, {"defaulted", defaulted}});
}

Config config_from_json(std::string_view text, const SourceLocation& place) {
  Config config;
  config.place = place;
  try {
    const Json json = parse_json(text);
    fill(config, json.at("configuration"), json.at("defaulted").get<std::set<std::string>>());
  } catch (const std::exception& error) {
    throw InputError(place, std::string("this is not a stored configuration: ") + error.what());
  }
  return config;
}

}  // namespace gridfront::detail::experiments
