#pragma once

#include <cstddef>

#include "gridfront/problems/series/csv.hpp"
#include "gridfront/problems/series/data_file.hpp"

namespace gridfront {

/// Where in a file a column's cells are.
struct Layout {
  char delimiter = ',';
  std::size_t first_line = 1;  ///< Of the data.
  std::size_t column = 0;
  std::size_t width = 1;       ///< Columns in the table.
  bool guesses_start = false;  ///< Several rows were passed over for not looking like data.
};

/// Looks through the top of the file for the header and the column. Throws MissingColumn, with the names that it saw.
[[nodiscard]] Layout find_layout(const InputFile& file, const ColumnRequest& request);

}  // namespace gridfront
