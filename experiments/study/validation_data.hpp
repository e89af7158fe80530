// The key `validation` of a study: overrides, written like one entry of `cases`, that give the problem other data. The
// search sees only the case's own ("tuning") data, and its solutions are afterwards run on the validation data.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"

namespace gridfront::detail::experiments {

/// Declares the key, for `gridfront list` and the schema.
[[nodiscard]] Option validation_option();

/// Removes the key from a case's unchecked configuration and returns its value, if there is one. A case's stored
/// configuration therefore does not depend on it.
std::optional<Config> take_validation(Config& root);

/// Returns `root` with the `overrides` from take_validation() applied. `study` declares the study's keys. Throws
/// InputError if one lies outside `problem`, or would discard one of `case_keys`, which set this case apart.
[[nodiscard]] Config with_validation_data(Config root, const Config& overrides, const Option& study,
                                          const std::vector<std::string>& case_keys);

/// Throws InputError unless both problems have the same objectives, and variables with the same names, ranges and
/// meaning. `place` is that of the key.
void require_same_search(const Case& tuning, const Case& validation, const SourceLocation& place);

}  // namespace gridfront::detail::experiments
