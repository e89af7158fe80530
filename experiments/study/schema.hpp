#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::experiments {

/// The declaration of a study as a JSON Schema (draft 7), for editors. It knows no rule that ties one key to another.
[[nodiscard]] std::string json_schema(const Option& root);

}  // namespace gridfront::detail::experiments
