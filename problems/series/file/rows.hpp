#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/series/file/data_file.hpp"

namespace gridfront::detail::problems {

/// One column's rows in the file's order, with their stamps.
struct ScannedRows {
  Cells cells;
  StampCollector::Stamps stamps;
  std::optional<std::string> stamp_fault;
  std::string unit;  ///< If one stands beside the numbers.
  std::vector<std::string> notices;
};

/// Walks through the table, past comments and repeated headers and up to any notes below it. Throws InputError on a
/// cell that is neither a number nor a mark of a missing one, and where the decimal mark is in doubt.
[[nodiscard]] ScannedRows scan_rows(const InputFile& file, const Layout& layout, std::size_t column,
                                    const StampColumns& stamps, const ColumnRequest& request);

}  // namespace gridfront::detail::problems
