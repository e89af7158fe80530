// Part of the data file reader: tells YYYYMMDDHH from Unix time in seconds. Both have ten digits, and a single stamp
// such as 2024013100 can be either.

#pragma once

#include <cstddef>
#include <optional>

#include "gridfront/problems/series/file/layout.hpp"
#include "gridfront/problems/series/file/time_stamp.hpp"

namespace gridfront::detail::problems {

/// Returns the reading that makes a series of the column's sample: dates that exist, or Unix times that are whole
/// minutes apart. If both do, the heading decides. Returns nothing if it does not.
[[nodiscard]] std::optional<TenDigits> detect_ten_digits(const Layout& layout, std::size_t column);

}  // namespace gridfront::detail::problems
