// Cost capping, which keeps GLPK's bounds valid when cost coefficients differ by many orders of magnitude.
//
// GLPK ignores costs below 1e-10 of the largest. Beside a huge penalty, such as 1e9 for lost load, branch and bound can
// then report a lower bound that is wrong. The remedy is to solve again with the huge costs capped. That programme is a
// relaxation of the original, so its bound is valid.
#pragma once

#include <optional>
#include <span>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail::glpk {

/// A programme whose largest cost coefficients have been capped.
struct CappedProgram {
  Program program;
  double offset = 0;  ///< The minimum of (original cost - capped cost) within the columns' bounds.

  /// Merges the result for the original programme (`first`) with that for the capped one (`second`). It keeps the
  /// solution that is cheaper at the original costs, and its bound is the capped programme's bound plus `offset`.
  [[nodiscard]] SolveResult combine(const Program& original, SolveResult first, SolveResult second) const;
};

/// Returns the capped programme, or nothing if no cap is needed. A cap is needed if some coefficient is over a million
/// times both the median coefficient and every coefficient that the solution `values` incurs, by having a column away
/// from its cheaper bound. `values` has one entry for each column, or is empty if no solution is known.
[[nodiscard]] std::optional<CappedProgram> cap_costs(const Program& program, std::span<const double> values);

}  // namespace gridfront::detail::glpk
