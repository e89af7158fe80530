#pragma once

#include <optional>
#include <string_view>

namespace gridfront::detail::problems {

enum class DecimalMark { point, comma };

/// The cell's value, if it is a number under that mark. Thousands may be set off by the other mark, a space or an
/// apostrophe, but only in groups of three. A negative one may be in brackets, and a unit may stand beside it.
[[nodiscard]] std::optional<double> read_number(std::string_view cell, DecimalMark mark);

/// Whether it is a number under either mark.
[[nodiscard]] bool looks_like_number(std::string_view cell);

/// The "kW" of "12 kW", or the "$" of "$12"; otherwise empty.
[[nodiscard]] std::string unit_beside(std::string_view cell);

/// Whether the cell is empty, or says in one of the usual ways that there is no value.
[[nodiscard]] bool marks_missing(std::string_view cell);

}  // namespace gridfront::detail::problems
