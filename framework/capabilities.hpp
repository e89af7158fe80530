// The optional capabilities of a problem: what it can offer beyond evaluating candidates. The baseline, named below, is
// the reference front that a mixed-integer solver computes and against which the metaheuristics are scored.
//
// A problem offers a capability by deriving publicly from its interface, as well as from Problem. Built-in problems and
// plugins do this in the same way:
//
//     class Depot final : public SimpleProblem, public Solvable, public HasDesign { ... };
//
//     Solvable          an exact model, which gives the baseline and its bounds
//     HasDesign         sizes and cost items, for `gridfront design` and the report
//     HasPowerBalance   power flows over time, for the report's figures of operation
//     HasBreakdown      objectives by season and by scenario, and a test on unseen scenarios
//     HasLocalSearch    improvement of the solutions that an algorithm has found
//     HasSimulation     `gridfront simulate`, which runs a schedule that the user gives
#pragma once

#include "gridfront/framework/capabilities/breakdown.hpp"
#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/framework/capabilities/local_search.hpp"
#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/capabilities/simulation.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// The problem's interface for one of the capabilities above, or null if it does not offer that one.
template <class Capability>
[[nodiscard]] const Capability* find_capability(const Problem& problem) {
  return dynamic_cast<const Capability*>(&problem);
}

}  // namespace gridfront
