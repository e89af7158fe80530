#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/numbers.hpp"
#include "gridfront/problems/series/timeline.hpp"

namespace gridfront {

struct ColumnRequest {
  /// A header, whatever its case and spaces, or else a number from 1. Empty for a file's only column of numbers.
  std::string name = {};
  std::optional<DecimalMark> decimal = {};  ///< Without it, the column's own cells must show which mark they use.
  bool allows_non_finite = false;
};

struct DataColumn {
  std::vector<double> values;  ///< Oldest first.
  std::vector<std::size_t> lines;
  std::optional<Timeline> timeline;  ///< None without time stamps.
  std::vector<std::string> notices;
};

/// Thrown if the file has no such column, so that the caller can name the key that asked for it.
class MissingColumn : public InputError {
 public:
  using InputError::InputError;
};

/// Reads one column of a delimited text file, below any title lines. A cell that is no number is an InputError.
[[nodiscard]] DataColumn read_column(const InputFile& file, const ColumnRequest& request);

}  // namespace gridfront
