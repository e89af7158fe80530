#pragma once

#include <optional>
#include <span>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail::glpk {

/// GLPK overlooks costs below 1e-10 of the largest. Beside a prohibitive one, such as 1e9 for lost load, branch and
/// bound then "proves" a bound that does not hold. This is the programme with such costs cut down, which relaxes it.
struct Tamed {
  Program program;
  double offset = 0;  ///< What the cut parts cost at the least.

  /// The better solution of the two answers, with the bound of the tamed one.
  [[nodiscard]] SolveResult combine(const Program& original, SolveResult first, SolveResult second) const;
};

/// None unless some cost dwarfs both the usual one and all that the solution pays. `values` may be empty.
[[nodiscard]] std::optional<Tamed> tame(const Program& program, std::span<const double> values);

}  // namespace gridfront::detail::glpk
