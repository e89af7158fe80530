// A tariff as an array of numbers, which is the form in which a result folder stores its inputs.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/tariff/tariff.hpp"

namespace gridfront::detail::problems {

[[nodiscard]] std::vector<double> tariff_to_numbers(Tariff tariff);

/// Throws InputError, naming `key`, unless the numbers are those of a valid tariff.
[[nodiscard]] Tariff tariff_from_numbers(std::span<const double> numbers, const std::string& key);

}  // namespace gridfront::detail::problems
