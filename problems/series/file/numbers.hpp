// Part of the data file reader: parses the number in a cell, in the notations of different countries and exports.

#pragma once

#include <optional>
#include <string_view>

namespace gridfront::detail::problems {

enum class DecimalMark { point, comma };

/// Parses a cell with the given decimal mark, and is empty if the cell is not a number. Thousands may be separated by
/// the other mark, a space or an apostrophe, but only in groups of three digits. A negative number may be written as
/// (12) or 12-. A unit or currency sign beside the number is ignored.
[[nodiscard]] std::optional<double> read_number(std::string_view cell, DecimalMark mark);

/// Whether the cell is a number with either decimal mark.
[[nodiscard]] bool looks_like_number(std::string_view cell);

/// Returns the unit beside a number, such as the "kW" of "12 kW" or the "$" of "$12". Empty if there is none.
[[nodiscard]] std::string unit_beside(std::string_view cell);

/// Whether the cell is empty or holds a common placeholder for a missing value, such as "-", "n/a" or "#N/A".
[[nodiscard]] bool marks_missing(std::string_view cell);

}  // namespace gridfront::detail::problems
