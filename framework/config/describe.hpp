#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail {

/// What the option accepts, in words: "a number between 0 and 1".
[[nodiscard]] std::string expectation(const Option& option);

/// The option's range in words ("between 0 and 1", "above 0"), or nothing.
[[nodiscard]] std::string range_words(const Option& option);

/// Indented lines of help on each of the options and all below them, then on the shared forms that they use.
[[nodiscard]] std::string describe(const std::vector<Option>& options);

}  // namespace gridfront::detail
