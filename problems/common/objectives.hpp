#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront::detail::problems {

/// Declares `objectives`: any of those that a problem knows.
[[nodiscard]] Option objectives_option(std::span<const Objective> known, std::string default_yaml);

/// Their places among those known. Throws InputError if one is listed twice.
[[nodiscard]] std::vector<std::size_t> read_objectives(const Config& listed, std::span<const Objective> known);

}  // namespace gridfront::detail::problems
