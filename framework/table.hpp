#pragma once

#include <string>
#include <variant>
#include <vector>

namespace gridfront {

struct Column {
  std::string name;
  std::variant<std::vector<double>, std::vector<std::string>> cells;
};

/// Columns of equal length.
using Table = std::vector<Column>;

}  // namespace gridfront
