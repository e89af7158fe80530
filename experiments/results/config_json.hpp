// Converts the configuration of a case, which is one combination of a study's swept values, to and from the JSON form
// in which a result folder stores it. The stored form lets later commands rebuild the problem without the user's YAML
// file.
#pragma once

#include <string>
#include <string_view>

#include "gridfront/experiments/json.hpp"
#include "gridfront/framework/config/config.hpp"

namespace gridfront::detail::experiments {

/// Returns a validated configuration as JSON text. The values are under "configuration", and "defaulted" lists the keys
/// that took their default value.
[[nodiscard]] std::string config_to_json(const Config& config);

/// The inverse of config_to_json(). All scalars come back as text, so the result must be validated again before use.
/// Throws InputError, naming `place`, if the text is not a stored configuration.
[[nodiscard]] Config config_from_json(std::string_view text, const SourceLocation& place);

}  // namespace gridfront::detail::experiments
