// Reads a user's JSON file into a Config, so that every value knows its line and can word its own errors.
#pragma once

#include "gridfront/framework/inputs.hpp"

namespace gridfront::detail::problems {

/// Keys are put in lower case, and null has the kind `empty`. Throws InputError if the text is not JSON, repeats a key,
/// or is too large or too deeply nested.
[[nodiscard]] Config read_json_tree(const InputFile& file);

}  // namespace gridfront::detail::problems
