// Produces the output of `gridfront schema`.
#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::experiments {

/// Converts `root`, the declaration of a study's keys from study_option(), to the text of a JSON Schema (draft 7), with
/// which editors complete and check a study's YAML file. The schema omits the rules that tie one key to another.
[[nodiscard]] std::string json_schema(const Option& root);

}  // namespace gridfront::detail::experiments
