#include "gridfront/framework/exact/blend.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridfront::detail {
namespace {

/// Returns the index of the first variable that a splice takes from `to`. The splice is made near the middle of the two
/// solutions' cumulative difference, at the stage where the variables that cross into it, such as storage levels,
/// differ least.
std::size_t splice_point(const LinearModel& model, const std::vector<double>& from, const std::vector<double>& to) {
  std::vector<double> differences(model.stage_count() + 1);
  std::vector<double> mismatches(model.stage_count() + 1);
  for (std::size_t i = 0; i < from.size(); ++i) {
    const LinearModel::VariableEntry& entry = model.variables()[i];
    const double difference = entry.bounds.width() > 0 ? std::abs(from[i] - to[i]) / entry.bounds.width() : 0;
    differences[entry.name.stage + 1] += difference;
    mismatches[entry.name.stage + 1] += difference;
    mismatches[entry.last_stage + 1] -= difference;
  }
  std::partial_sum(differences.begin(), differences.end(), differences.begin());
  std::partial_sum(mismatches.begin(), mismatches.end(), mismatches.begin());
  const auto stage_at = [&](double share) {
    return mismatches.begin() +
           (std::ranges::lower_bound(differences, share * differences.back()) - differences.begin());
  };
  // The search covers these shares of the cumulative difference. A wider range finds a smoother join, but the splice
  // then lies further from half-way.
  constexpr double earliest_share = 0.4;
  constexpr double latest_share = 0.6;
  const auto best = std::min_element(stage_at(earliest_share), stage_at(latest_share) + 1);
  return model.extent_before(static_cast<std::size_t>(best - mismatches.begin())).variables;
}

}  // namespace

std::vector<IncumbentPtr> blends(const ExactTask& task, const Incumbent& from, const Incumbent& to) {
  if (from.values.empty() || to.values.empty()) return {};
  std::vector<double> mean(from.values.size());
  std::ranges::transform(from.values, to.values, mean.begin(), [](double a, double b) { return (a + b) / 2; });
  std::vector<double> spliced = to.values;
  std::copy_n(from.values.begin(), splice_point(task.model.equations, from.values, to.values), spliced.begin());

  std::vector<IncumbentPtr> found = {task.realise(std::move(mean)), task.realise(std::move(spliced))};
  std::erase(found, nullptr);
  return found;
}

}  // namespace gridfront::detail
