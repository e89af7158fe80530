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

enum class NameMatch {
  whole,  ///< The whole name, whatever its case and spaces.
  part    ///< Or else the name before its unit, or words that only one name has.
};

struct FoundColumn {
  std::size_t index = 0;
  bool is_guess = false;  ///< Its name has other words too.
};

/// By a name or a number from 1. Throws MissingColumn, with the names that there are.
[[nodiscard]] FoundColumn find_column(const Layout& layout, const std::string& name, NameMatch match = NameMatch::part);

/// The columns of numbers, without those that are `taken` or that count the rows.
[[nodiscard]] std::vector<std::size_t> value_columns(const Layout& layout, const std::vector<std::size_t>& taken);

/// Throws MissingColumn: "<file> has <fault>", and how to choose among `columns`.
[[noreturn]] void ask_for_column(const Layout& layout, const std::string& fault,
                                 const std::vector<std::size_t>& columns);

}  // namespace gridfront::detail::problems
