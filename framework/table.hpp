// A table in memory, as problems return it and as it is written to CSV.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace gridfront {

/// A named column that holds either numbers or text.
struct Column {
  std::string name;
  std::variant<std::vector<double>, std::vector<std::string>> cells;
};

/// A list of columns, all of the same length.
using Table = std::vector<Column>;

}  // namespace gridfront
