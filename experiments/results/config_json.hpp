#pragma once

#include <set>
#include <string>

#include <nlohmann/json_fwd.hpp>

#include "gridfront/framework/config/config.hpp"

namespace gridfront {

using Json = nlohmann::ordered_json;

/// A checked configuration as JSON. The paths of the values that are defaults are added to `defaulted`.
[[nodiscard]] Json config_to_json(const Config& config, std::set<std::string>& defaulted);

/// The way back, to a configuration that is yet to be checked.
[[nodiscard]] Config config_from_json(const Json& json, const std::set<std::string>& defaulted, const Place& place);

/// Indented, with a line feed at the end. Bytes that are not UTF-8, as a path may have, are replaced.
[[nodiscard]] std::string json_text(const Json& json);

}  // namespace gridfront
