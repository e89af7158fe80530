// Part of the data file reader: the words by which messages refer to a series' source and to its parts.

#pragma once

#include <string_view>

namespace gridfront::detail::problems {

/// The defaults are for a file. Each word takes an "s" in the plural.
struct SourceWords {
  std::string_view whole = "file";
  std::string_view line = "line";  ///< Before a number, as in "line 7".
  std::string_view row = "row";    ///< As in "this row".
};

/// For an array that a user of the library passed. It is read as a file in memory, with one line for each element.
inline constexpr SourceWords array_words = {"array", "element", "element"};

}  // namespace gridfront::detail::problems
