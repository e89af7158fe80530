// Turns the declarations of configuration keys (see Option) into English, for error messages and `gridfront list`.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail {

/// Describes the values that the option accepts, as in "a number between 0 and 1".
[[nodiscard]] std::string expectation(const Option& option);

/// Describes the option's numeric range, as in "between 0 and 1" or "above 0". Empty if it has no limits.
[[nodiscard]] std::string range_words(const Option& option);

/// Returns indented help text for the options and all keys nested in them. A form of value that many keys share, such
/// as a time series, is described once, at the end; see Option::known_as().
[[nodiscard]] std::string describe(const std::vector<Option>& options);

}  // namespace gridfront::detail
