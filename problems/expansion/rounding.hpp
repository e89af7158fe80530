#pragma once

#include <vector>

#include "gridfront/problems/expansion/battery_equations.hpp"
#include "gridfront/problems/expansion/expansion.hpp"

namespace gridfront::detail::problems::expansion {

/// A solution of the equations, or of their relaxation.
struct RelaxedPortfolio {
  std::vector<BatteryEquations::Relaxed> batteries;  ///< For each place.
  std::vector<double> generator_kw;                  ///< By generator, and then by step.
};

/// The genes of `hourly` that come nearest. A relaxation mixes depths, spreads a battery over buses that are alike, and
/// cycles it in trickles that would use up its budget. So several ways to tidy it are tried, and the cheapest that is
/// feasible is kept.
[[nodiscard]] std::vector<double> round_portfolio(const Expansion& hourly, const RelaxedPortfolio& relaxed);

}  // namespace gridfront::detail::problems::expansion
