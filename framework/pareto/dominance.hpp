// Pareto dominance, non-dominated sorting and crowding distance: the building blocks of multi-objective algorithms.
// Costs are objective values that are all to be minimised.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront {

/// Whether `a` is no worse than `b` in every cost.
[[nodiscard]] inline bool weakly_dominates(std::span<const double> a, std::span<const double> b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] > b[i]) return false;
  }
  return true;
}

/// Whether `a` dominates `b` under constrained domination (Deb and others, 2002). If either is infeasible, the smaller
/// constraint violation wins. Otherwise `a` must be no worse in every cost and better in at least one.
[[nodiscard]] inline bool dominates(const Solution& a, const Solution& b) {
  if (!a.feasible() || !b.feasible()) return a.violation < b.violation;
  return weakly_dominates(a.costs, b.costs) && a.costs != b.costs;
}

/// A lexicographic order for sorting: by violation, then by each cost in turn. A solution always precedes those that it
/// dominates.
[[nodiscard]] inline bool precedes(const Solution& a, const Solution& b) {
  return a.violation != b.violation ? a.violation < b.violation : a.costs < b.costs;
}

/// Non-dominated sorting. Returns the members' indices, grouped into fronts. The first front holds the members that no
/// other dominates, the second those that only members of the first dominate, and so on.
[[nodiscard]] std::vector<std::vector<std::size_t>> sort_into_fronts(const Population& population);

/// NSGA-II's crowding distance of each member; the larger, the more isolated. For each objective, it adds the distance
/// between the member's two neighbours, divided by the objective's range. The members at either end get infinity. An
/// objective whose range is 0 or not finite adds nothing.
[[nodiscard]] std::vector<double> crowding_distances(const Population& front);

/// The points that no other dominates, each once, in lexicographic order.
[[nodiscard]] std::vector<Costs> non_dominated(std::vector<Costs> points);

/// The costs of each member, in the population's order.
[[nodiscard]] std::vector<Costs> costs_of(const Population& population);

/// The name of weakly_dominates() in release 1.0.
[[nodiscard]] inline bool covers(std::span<const double> a, std::span<const double> b) {
  return weakly_dominates(a, b);
}

}  // namespace gridfront
