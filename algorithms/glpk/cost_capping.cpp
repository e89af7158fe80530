#include "gridfront/algorithms/glpk/cost_capping.hpp"

#include <algorithm>
#include <cmath>

namespace gridfront::detail::glpk {

std::optional<CappedProgram> cap_costs(const Program& program, std::span<const double> values) {
  // Both ratios are to the typical cost. Beyond the first, ordinary costs come near to what GLPK ignores. The second is
  // small enough to be safe, and large enough that a capped penalty is still avoided.
  constexpr double prohibitive_cost_ratio = 1e6;
  constexpr double capped_cost_ratio = 1e4;
  // A column incurs its cost if it is further than this share of its range from its cheaper bound.
  constexpr double at_bound_tolerance = 1e-7;
  std::vector<double> sizes;
  double largest_incurred = 0;
  for (std::size_t i = 0; i < program.columns.size(); ++i) {
    const auto [bounds, cost, integer] = program.columns[i];
    if (cost == 0) continue;
    sizes.push_back(std::abs(cost));
    const double cheapest = cost > 0 ? bounds.lower : bounds.upper;
    if (!values.empty() && std::abs(values[i] - cheapest) > at_bound_tolerance * bounds.width())
      largest_incurred = std::max(largest_incurred, sizes.back());
  }
  if (sizes.empty()) return std::nullopt;
  std::ranges::sort(sizes);
  const double typical_cost = std::max(largest_incurred, sizes[(sizes.size() - 1) / 2]);
  if (sizes.back() <= prohibitive_cost_ratio * typical_cost) return std::nullopt;

  CappedProgram capped{program};
  for (Program::Column& column : capped.program.columns) {
    const double kept = std::clamp(column.cost, -capped_cost_ratio * typical_cost, capped_cost_ratio * typical_cost);
    capped.offset += column.bounds.least_times(column.cost - kept);
    column.cost = kept;
  }
  return capped;
}

SolveResult CappedProgram::combine(const Program& original, SolveResult first, SolveResult second) const {
  if (second.status == SolveResult::Status::failed) return second;
  if (second.status == SolveResult::Status::stopped) first.status = second.status;
  first.bound = second.bound + offset;
  first.nodes += second.nodes;
  if (!second.values.empty() &&
      (first.values.empty() || original.cost_of(second.values) < original.cost_of(first.values))) {
    first.values = std::move(second.values);
  }
  return first;
}

}  // namespace gridfront::detail::glpk
