#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "gridfront/framework/config/config.hpp"

namespace gridfront {

using Json = nlohmann::ordered_json;

/// A checked configuration as JSON text: the values under "configuration", and the keys that have their default under
/// "defaulted".
[[nodiscard]] std::string config_to_json(const Config& config);

/// The way back, to a configuration that is yet to be checked. Throws InputError.
[[nodiscard]] Config config_from_json(std::string_view text, const Place& place);

/// Indented, with a line feed at the end. Bytes that are not UTF-8, as a path may have, are replaced.
[[nodiscard]] std::string json_text(const Json& json);

}  // namespace gridfront
