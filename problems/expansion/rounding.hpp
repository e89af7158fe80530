// The rounding heuristic of the `expansion` problem, which adds batteries to a distribution network. It turns a
// solution of the exact (MILP) model, or of its linear relaxation, into decision variables that can be simulated.
#pragma once

#include <vector>

#include "gridfront/problems/expansion/battery_equations.hpp"
#include "gridfront/problems/expansion/expansion.hpp"

namespace gridfront::detail::problems::expansion {

/// The batteries and the generator outputs in a solution of the exact model or its relaxation.
struct RelaxedPortfolio {
  std::vector<BatteryEquations::Relaxed> batteries;  ///< One for each candidate site (technology and bus).
  std::vector<double> generator_kw;                  ///< Ordered by generator, then scenario, then hour.
};

/// Returns decision variables near `relaxed` for `hourly`, the problem in its hourly encoding (see PortfolioEncoding).
/// A relaxed solution may mix depths of discharge, spread one battery over equivalent buses, and make many tiny cycles
/// that would exhaust the cycle budget. Several ways to remove these are simulated, and the result is the one with the
/// smallest violation and, among those, the lowest cost.
[[nodiscard]] std::vector<double> round_portfolio(const Expansion& hourly, const RelaxedPortfolio& relaxed);

}  // namespace gridfront::detail::problems::expansion
