// The configuration key `objectives`, with which a user picks some of the objectives that a problem can compute.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront::detail::problems {

/// Declares `objectives` as a non-empty list of names from `known`. `default_yaml` is its default, such as "[cost]".
[[nodiscard]] Option objectives_option(std::span<const Objective> known, std::string default_yaml);

/// Returns the index in `known` of each listed objective. Throws InputError if an objective is listed twice.
[[nodiscard]] std::vector<std::size_t> read_objectives(const Config& listed, std::span<const Objective> known);

}  // namespace gridfront::detail::problems
