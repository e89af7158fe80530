#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::benchmarks {

/// `zdt1` to `zdt4` and `zdt6` (Zitzler, Deb and Thiele, 2000).
void register_zdt(Registry& registry);
/// `dtlz1` and `dtlz2` (Deb, Thiele, Laumanns and Zitzler, 2002).
void register_dtlz(Registry& registry);
/// `tnk` (Tanaka and others, 1995), which has constraints.
void register_tnk(Registry& registry);
/// `sphere`, `rastrigin` and `rosenbrock`, with the optimum away from the middle of the box.
void register_shifted_functions(Registry& registry);

[[nodiscard]] Option variables_option(std::size_t fewest, std::size_t usual);
/// x1, x2 and so on.
[[nodiscard]] std::vector<Variable> numbered_variables(std::size_t count, double lower, double upper);
/// f1, f2 and so on, all minimised.
[[nodiscard]] std::vector<Objective> numbered_objectives(std::size_t count);

}  // namespace gridfront::detail::problems::benchmarks
