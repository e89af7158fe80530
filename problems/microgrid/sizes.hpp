// The configuration keys that set a microgrid's parameters. Each is a fixed number, or a range to search.
#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/microgrid/site.hpp"

namespace gridfront::detail::problems::microgrid {

/// Declares a size: a number, or {min, max} with an optional `step`.
[[nodiscard]] Option size_option(std::string name, std::string help);

/// Declares an angle or a controller's setting in the same form. Its numbers must lie within `allowed`.
[[nodiscard]] Option setting_option(std::string name, std::string help, Range allowed);

/// Adds the parameter that the key `key` of the component `keys` sets, and returns its value as a quantity.
Scaled read_parameter(const Config& keys, const std::string& key, std::string unit, Site& site,
                      Parameter::Role role = Parameter::Role::size);

/// Puts `key` in the place of the section's key of the same name, or appends it if there is none.
void set_key(Option& section, Option key);

}  // namespace gridfront::detail::problems::microgrid
