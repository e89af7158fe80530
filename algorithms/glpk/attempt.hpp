#pragma once

#include <cstddef>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail::glpk {

/// GLPK's tolerances are absolute, so costs are brought near 1, by a power of two that rounds nothing.
[[nodiscard]] double cost_scale(const Program& program);

/// The columns from `first_copy` on are tied to others, whose upper bounds hold for them too.
[[nodiscard]] SolveResult attempt_interior_point(const Program& program, const SolveLimits& limits,
                                                 std::size_t first_copy);

[[nodiscard]] SolveResult attempt_simplex(const Program& program, const SolveLimits& limits, bool with_integers);

}  // namespace gridfront::detail::glpk
