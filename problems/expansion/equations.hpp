#pragma once

#include <memory>

#include "gridfront/problems/expansion/expansion.hpp"

namespace gridfront::detail::problems::expansion {

/// Throws InputError if the equations would be too many to solve.
void require_solvable_size(const Microgrid& microgrid);

/// With a battery in any of the places, and any operation. `hourly` is the problem without slots.
[[nodiscard]] ExactModel expansion_equations(std::shared_ptr<const Expansion> hourly);

}  // namespace gridfront::detail::problems::expansion
