#include "gridfront/algorithms/glpk/tamed.hpp"

#include <algorithm>
#include <cmath>

namespace gridfront::detail::glpk {

std::optional<Tamed> tame(const Program& program, std::span<const double> values) {
  constexpr double prohibitive = 1e6;
  constexpr double bearable = 1e4;
  std::vector<double> sizes;
  double largest_paid = 0;
  for (std::size_t i = 0; i < program.columns.size(); ++i) {
    const auto [bounds, cost, integer] = program.columns[i];
    if (cost == 0) continue;
    sizes.push_back(std::abs(cost));
    const double cheapest = cost > 0 ? bounds.lower : bounds.upper;
    if (!values.empty() && std::abs(values[i] - cheapest) > 1e-7 * bounds.width())
      largest_paid = std::max(largest_paid, sizes.back());
  }
  if (sizes.empty()) return std::nullopt;
  std::ranges::sort(sizes);
  const double usual = std::max(largest_paid, sizes[(sizes.size() - 1) / 2]);
  if (sizes.back() <= prohibitive * usual) return std::nullopt;

  Tamed tamed{program};
  for (Program::Column& column : tamed.program.columns) {
    const double kept = std::clamp(column.cost, -bearable * usual, bearable * usual);
    tamed.offset += column.bounds.least_times(column.cost - kept);
    column.cost = kept;
  }
  return tamed;
}

SolveResult Tamed::combine(const Program& original, SolveResult first, SolveResult second) const {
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
