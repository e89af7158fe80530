// Dense-column splitting (Vanderbei, 1991), which keeps GLPK's interior point method fast on sizing models.
//
// The method factorises A A', which has a non-zero for every two rows that share a column. One variable that appears in
// every time step, such as a battery's capacity, would make that matrix dense.
#pragma once

#include <optional>

#include "gridfront/framework/linear/program.hpp"

namespace gridfront::detail::glpk {

/// Returns an equivalent programme in which each column that is in many rows is replaced by a chain of copies, each in
/// a few rows and constrained to equal the next. The new columns and rows come after the original ones. Returns nothing
/// if too many columns are dense for splitting to help.
[[nodiscard]] std::optional<Program> split_dense_columns(const Program& program);

}  // namespace gridfront::detail::glpk
