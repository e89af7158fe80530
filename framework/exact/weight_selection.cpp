#include "gridfront/framework/exact/weight_selection.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "gridfront/framework/pareto/weights.hpp"

namespace gridfront::detail {
namespace {

/// The line between two neighbouring points of the front.
struct Chord {
  double second_weight = 0;  ///< The second objective's weight in the solve that would explore it.
  double open_area = 0;      ///< The area in which the front may lie; 0 if there is nothing to explore.
};

Chord chord_between(const SupportPoint& left, const SupportPoint& right) {
  const double width = right.costs[0] - left.costs[0];
  const double height = left.costs[1] - right.costs[1];
  const double weight_difference = right.weights[1] - left.weights[1];
  if (width <= 0 || height <= 0 || weight_difference <= 0) return {};
  // The distance of each point from the other's supporting line. The two lines and the chord enclose a triangle.
  const double right_distance = std::abs(left.weights[0] * width - left.weights[1] * height);
  const double left_distance = std::abs(right.weights[1] * height - right.weights[0] * width);
  const double area = right_distance * left_distance / weight_difference / 2;
  // A triangle this thin, in shares of the ranges, means that the front is straight here.
  constexpr double min_half_height = 1e-5;
  if (area / std::hypot(width, height) < min_half_height) return {};
  // With a ratio objective the front need not be convex, so the chord's normal may lie outside the two weights.
  const double normal_weight = width / (width + height);
  const bool lies_between = normal_weight > left.weights[1] && normal_weight < right.weights[1];
  return {lies_between ? normal_weight : left.weights[1] + weight_difference / 2, area};
}

std::vector<Costs> split_chords(std::vector<SupportPoint> solved, std::size_t count) {
  std::ranges::stable_sort(solved, {}, [](const SupportPoint& support) { return support.weights[1]; });
  std::vector<Chord> chords;
  for (std::size_t i = 1; i < solved.size(); ++i) {
    if (const Chord chord = chord_between(solved[i - 1], solved[i]); chord.open_area > 0) chords.push_back(chord);
  }
  std::ranges::stable_sort(chords, std::greater(), &Chord::open_area);
  // Rounds grow with the number of points. Their size must not depend on the threads, or the result would too.
  constexpr std::size_t min_round_size = 2;  // Even early rounds have solves to run in parallel.
  chords.resize(
      std::min({chords.size(), count, std::max<std::size_t>(min_round_size, std::bit_floor(solved.size()) / 2)}));
  std::vector<Costs> weights;
  weights.reserve(chords.size());
  for (const Chord& chord : chords) weights.push_back({1 - chord.second_weight, chord.second_weight});
  return weights;
}

}  // namespace

std::vector<Costs> next_weights(std::vector<SupportPoint> solved, std::size_t count) {
  const std::size_t objectives = solved.front().costs.size();
  if (objectives == 2) return split_chords(std::move(solved), count);
  std::vector<Costs> weights;
  if (objectives == 1 || solved.size() > objectives) return weights;
  const Eigen::ArrayXXd spread = spread_weights(objectives + count, objectives);
  for (const auto& row : spread.rowwise()) {
    if (row.maxCoeff() == 1 || weights.size() == count) continue;
    const Eigen::ArrayXd floored = row.max(tie_break_weight) / row.max(tie_break_weight).sum();
    weights.emplace_back(floored.begin(), floored.end());
  }
  return weights;
}

}  // namespace gridfront::detail
