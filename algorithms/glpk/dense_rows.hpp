// Dense-row splitting, which keeps GLPK's interior point method fast on models with totals over a whole horizon.
//
// GLPK computes each element of A A' by walking a whole row of A. A row with a term for every time step, such as a
// limit on a year's emissions, therefore takes time that grows with the square of the horizon.
#pragma once

#include <cstddef>

#include "gridfront/framework/linear/program.hpp"

namespace gridfront::detail::glpk {

/// A row with more terms than this is dense.
inline constexpr std::size_t max_sparse_row_terms = 1000;

/// Returns an equivalent programme in which each dense row adds up partial sums of its terms. Each partial sum is a new
/// column, defined by a new row. Those come after the original ones, whose optimal duals stay the same.
[[nodiscard]] Program split_dense_rows(const Program& program);

}  // namespace gridfront::detail::glpk
