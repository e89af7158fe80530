#include "gridfront/framework/exact/bound_front.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail {
namespace {

/// Sums max(0, height) over `count` consecutive cells, by recursive bisection. Most of an envelope is flat-faced, and
/// where the middle cell lies on the line between the two ends, the ends alone give the sum.
template <class Height>
double sum_above_zero(const Height& height_in, std::size_t first, std::size_t count) {
  constexpr double straightness_tolerance = 1e-9;  // Relative; it allows only for rounding error.
  if (count == 1) return std::max(0.0, height_in(first));
  const std::size_t half = count / 2;
  const double from = height_in(first);
  const double to = height_in(first + count - 1);
  const double on_line = std::lerp(from, to, static_cast<double>(half) / static_cast<double>(count - 1));
  if (count > 2 && from * to > 0 &&
      std::abs(height_in(first + half) - on_line) <= straightness_tolerance * std::abs(on_line))
    return static_cast<double>(count) * std::max(0.0, from + to) / 2;
  return sum_above_zero(height_in, first, half) + sum_above_zero(height_in, first + half, count - half);
}

}  // namespace

double Cut::bound_on(std::size_t objective, std::span<const double> costs) const {
  const Side& own = sides[objective];
  if (own.weight == 0) return -infinity;
  double rest = level;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const auto [weight, pivot, slope_below, slope_above] = sides[i];
    if (i != objective && weight > 0)
      rest -= weight * (pivot + (costs[i] - pivot) * (costs[i] < pivot ? slope_below : slope_above));
  }
  const double beyond_pivot = rest / own.weight - own.pivot;
  return own.pivot + beyond_pivot / (beyond_pivot < 0 ? own.slope_below : own.slope_above);
}

double best_bound_on(std::span<const Cut> cuts, std::size_t objective, std::span<const double> costs) {
  double best = -infinity;
  for (const Cut& cut : cuts) best = std::max(best, cut.bound_on(objective, costs));
  return best;
}

bool differ(double one, double other) {
  constexpr double relative_accuracy = 1e-7;  // About what an LP solver reaches.
  constexpr double absolute_accuracy = 1e-9;  // For costs near 0.
  return std::abs(one - other) > relative_accuracy * std::max(std::abs(one), std::abs(other)) + absolute_accuracy;
}

BoundFront::BoundFront(std::vector<Cut> cuts, Costs origin, std::optional<double> volume)
    : cuts_(std::move(cuts)), origin_(std::move(origin)) {
  const Costs unconstrained(origin_.size(), infinity);
  for (std::size_t i = 0; i < origin_.size(); ++i) {
    ideal_.push_back(best_bound_on(cuts_, i, unconstrained));
    if (range_of(i) > 0) improvable_.push_back(i);
  }
  if (!volume) volume = improvable_.empty() ? std::numeric_limits<double>::quiet_NaN() : scaled_volume();
  volume_ = *volume;
}

double BoundFront::range_of(std::size_t objective) const {
  return differ(origin_[objective], ideal_[objective]) ? std::max(0.0, origin_[objective] - ideal_[objective]) : 0;
}

double BoundFront::scale_of(std::size_t objective, double cost) const {
  return std::max(std::abs(cost), range_of(objective) > 0 ? range_of(objective) : 1);
}

double BoundFront::gap_of(std::size_t objective, double cost, double bound) const {
  // Dividing by a cost below this share of its scale would only magnify the solver's error.
  constexpr double near_zero_share = 1e-6;
  const double size = scale_of(objective, cost);
  return std::max(0.0, cost - bound) /
         (std::abs(cost) <= std::min(1.0, near_zero_share * size) ? size : std::abs(cost));
}

double BoundFront::score(const std::vector<Costs>& front) const {
  if (improvable_.empty()) return volume_;
  const std::vector<Costs> points = scaled(front);
  if (improvable_.size() > 1) return hypervolume(points, Costs(improvable_.size(), 1.0)) / volume_;
  return points.empty() ? 0 : std::max(0.0, 1 - std::ranges::min(points).front()) / volume_;
}

double BoundFront::score_of_chords(const std::vector<Costs>& points) const {
  double staircase = score(points);
  if (improvable_.size() != 2) return staircase;
  const std::vector<Costs> corners = non_dominated(scaled(points));
  for (std::size_t i = 1; i < corners.size(); ++i) {
    staircase += (corners[i][0] - corners[i - 1][0]) * (corners[i - 1][1] - corners[i][1]) / 2 / volume_;
  }
  return staircase;
}

/// Scales the improvable objectives from 0 at the ideal point to 1 at the origin, and omits the others. A point that is
/// worse than the origin in any objective is dropped.
std::vector<Costs> BoundFront::scaled(const std::vector<Costs>& points) const {
  std::vector<Costs> kept;
  for (const Costs& point : points) {
    bool is_within = true;
    for (std::size_t i = 0; i < point.size(); ++i)
      is_within = is_within && (point[i] < origin_[i] || !differ(point[i], origin_[i]));
    if (!is_within) continue;
    Costs& shares = kept.emplace_back();
    for (const std::size_t i : improvable_) shares.push_back((point[i] - ideal_[i]) / (origin_[i] - ideal_[i]));
  }
  return kept;
}

/// Integrates the envelope's height in the first objective over a grid in the others, by the midpoint rule. The height
/// is concave for linear objectives, so the rule overestimates the volume and scores err on the low side.
double BoundFront::scaled_volume() const {
  // The grid has up to about 2^18 cells, however many axes it has. This trades accuracy against time.
  constexpr std::size_t log2_grid_cells = 18;
  // The most cells that one test for straightness may cover, which limits the error if it misses a bend.
  constexpr std::size_t max_run_cells = 1024;
  const std::size_t axes = improvable_.size() - 1;
  const std::size_t cells_per_axis = axes == 0 ? 1 : std::size_t{1} << std::max<std::size_t>(1, log2_grid_cells / axes);
  std::size_t cells = 1;
  for (std::size_t axis = 0; axis < axes; ++axis) cells *= cells_per_axis;

  const std::size_t first = improvable_.front();
  Costs point = origin_;
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (range_of(i) == 0) point[i] = infinity;
  }
  const auto height_in = [&](std::size_t cell) {
    for (std::size_t axis = 1, rest = cell; axis <= axes; ++axis, rest /= cells_per_axis) {
      const std::size_t i = improvable_[axis];
      const double share = (static_cast<double>(rest % cells_per_axis) + 0.5) / static_cast<double>(cells_per_axis);
      point[i] = ideal_[i] + share * (origin_[i] - ideal_[i]);
    }
    return origin_[first] - best_bound_on(cuts_, first, point);
  };
  const std::size_t run = std::min<std::size_t>(cells_per_axis, max_run_cells);
  double heights = 0;
  for (std::size_t cell = 0; cell < cells; cell += run) heights += sum_above_zero(height_in, cell, run);
  return heights / static_cast<double>(cells) / (origin_[first] - ideal_[first]);
}

}  // namespace gridfront::detail
