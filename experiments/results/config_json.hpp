#pragma once

#include <string>
#include <string_view>

#include "gridfront/experiments/json.hpp"
#include "gridfront/framework/config/config.hpp"

namespace gridfront::detail::experiments {

/// A checked configuration as JSON text: the values under "configuration", and the keys that have their default under
/// "defaulted".
[[nodiscard]] std::string config_to_json(const Config& config);

/// The way back, to a configuration that is yet to be checked. Throws InputError.
[[nodiscard]] Config config_from_json(std::string_view text, const SourceLocation& place);

}  // namespace gridfront::detail::experiments
