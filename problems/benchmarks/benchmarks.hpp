// Standard test problems with known optima, on which the algorithms are validated, and helpers that those problems
// share. Each register function adds the named problem types to the registry.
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
/// The single-objective `sphere`, `rastrigin` and `rosenbrock`. Their optimum is shifted away from the centre of the
/// bounds, so that an algorithm with a bias towards the centre gains nothing.
void register_shifted_functions(Registry& registry);

/// Registers a test problem of up to `max_objectives` objectives, and gives it the key `constraints`.
void add_benchmark(Registry& registry, Option declaration, std::size_t max_objectives,
                   Registry::ProblemFactory factory);

/// Declares the configuration key `variables`, which sets the number of decision variables.
[[nodiscard]] Option variables_option(std::size_t min_count, std::size_t default_count);
/// Continuous variables named x1, x2 and so on, all with the same bounds.
[[nodiscard]] std::vector<Variable> numbered_variables(std::size_t count, double lower, double upper);
/// Objectives named f1, f2 and so on, all minimised.
[[nodiscard]] std::vector<Objective> numbered_objectives(std::size_t count);

}  // namespace gridfront::detail::problems::benchmarks
