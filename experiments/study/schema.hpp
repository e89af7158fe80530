#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::experiments {

/// Converts the declaration of a study's keys to a JSON Schema (draft 7), with which editors complete and check a
/// study. Rules that tie one key to another are not in it.
[[nodiscard]] std::string json_schema(const Option& root);

}  // namespace gridfront::detail::experiments
