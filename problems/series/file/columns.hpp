// Part of the data file reader: finds the column that the user names in a CSV table, or the columns that hold values.

#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridfront/problems/series/file/layout.hpp"

namespace gridfront::detail::problems {

/// Thrown if the file has no such column, so that the caller can name the key that asked for it.
class MissingColumn : public InputError {
 public:
  using InputError::InputError;
};

/// How closely a column's name must match the name asked for.
enum class NameMatch {
  whole,  ///< The whole name must match, ignoring case and spaces.
  part    ///< Failing that, the name without its unit, a synonym, or words that only one name has.
};

struct FoundColumn {
  std::size_t index = 0;
  bool is_guess = false;  ///< It matched only by a synonym or by some of its words, so the user should be told.
};

/// Finds a column by its name, or by its number counted from 1. If there is none, throws MissingColumn with a list of
/// the file's columns.
[[nodiscard]] FoundColumn find_column(const Layout& layout, const std::string& name, NameMatch match = NameMatch::part);

/// Returns the columns that hold numbers, except those in `taken` and a first one that only numbers the rows.
[[nodiscard]] std::vector<std::size_t> value_columns(const Layout& layout, const std::vector<std::size_t>& taken);

/// Throws MissingColumn with the message "<file> has <complaint>", followed by advice on choosing among `columns`.
[[noreturn]] void ask_for_column(const Layout& layout, const std::string& complaint,
                                 const std::vector<std::size_t>& columns);

}  // namespace gridfront::detail::problems
