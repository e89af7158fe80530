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

/// Less violation wins; between feasible solutions, Pareto dominance.
[[nodiscard]] inline bool dominates(const Solution& a, const Solution& b) {
  if (!a.feasible() || !b.feasible()) return a.violation < b.violation;
  return weakly_dominates(a.costs, b.costs) && a.costs != b.costs;
}

/// Orders by violation, then by each cost in turn. A solution always comes before those that it dominates.
[[nodiscard]] inline bool precedes(const Solution& a, const Solution& b) {
  return a.violation != b.violation ? a.violation < b.violation : a.costs < b.costs;
}

/// The members' indices front by front, the non-dominated ones first.
[[nodiscard]] std::vector<std::vector<std::size_t>> sort_into_fronts(const Population& population);

/// For each member, the sum over objectives of the scaled gap between its neighbours; infinite at the ends. An
/// objective without a finite range adds nothing.
[[nodiscard]] std::vector<double> crowding_distances(const Population& front);

/// The points that no other dominates, each once, in lexicographic order.
[[nodiscard]] std::vector<Costs> non_dominated(std::vector<Costs> points);

[[nodiscard]] std::vector<Costs> costs_of(const Population& population);

/// The name of weakly_dominates() in release 1.0.
[[nodiscard]] inline bool covers(std::span<const double> a, std::span<const double> b) {
  return weakly_dominates(a, b);
}

}  // namespace gridfront
