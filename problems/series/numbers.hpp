#pragma once

#include <optional>
#include <string_view>

namespace gridfront {

enum class DecimalMark { point, comma };

/// The cell's value, if it is a number under that mark. Thousands may be set off by the other mark, a space or an
/// apostrophe, but only in groups of three.
[[nodiscard]] std::optional<double> read_number(std::string_view cell, DecimalMark mark);

/// Whether it is a number under either mark.
[[nodiscard]] bool looks_like_number(std::string_view cell);

}  // namespace gridfront
