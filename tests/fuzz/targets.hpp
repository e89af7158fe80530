#pragma once

#include <map>
#include <string>
#include <string_view>

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// Reads the bytes as the program would. Returns whether they were accepted; an InputError is a refusal, and any other
/// exception is a defect.
using FuzzTarget = bool (*)(std::string_view bytes);

/// `series`: a data file. `config`: a study. `results` and `checkpoint`: the path of a file of the stored fixture, a
/// line feed, and what to put there; its hashes are made to fit, as a forger would.
[[nodiscard]] const std::map<std::string, FuzzTarget>& fuzz_targets();

}  // namespace gridfront::testing
