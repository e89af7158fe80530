#include "gridfront/framework/exact/spread.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "gridfront/framework/pareto/weights.hpp"

namespace gridfront::detail {
namespace {

struct Chord {
  double second_weight = 0;
  double open_area = 0;
};

Chord chord_between(const Support& left, const Support& right) {
  const double across = right.costs[0] - left.costs[0];
  const double down = left.costs[1] - right.costs[1];
  const double turn = right.weights[1] - left.weights[1];
  if (across <= 0 || down <= 0 || turn <= 0) return {};
  // How far each end lies within the other's line. With the chord, the two lines enclose a triangle.
  const double right_within = std::abs(left.weights[0] * across - left.weights[1] * down);
  const double left_within = std::abs(right.weights[1] * down - right.weights[0] * across);
  const double area = right_within * left_within / turn / 2;
  if (area / std::hypot(across, down) < 1e-5) return {};
  // The front of a ratio need not be convex, so the chord's own weight may lie outside the two.
  const double square = across / (across + down);
  const bool lies_between = square > left.weights[1] && square < right.weights[1];
  return {lies_between ? square : left.weights[1] + turn / 2, area};
}

std::vector<Costs> split_chords(std::vector<Support> solved, std::size_t count) {
  std::ranges::stable_sort(solved, {}, [](const Support& support) { return support.weights[1]; });
  std::vector<Chord> chords;
  for (std::size_t i = 1; i < solved.size(); ++i) {
    if (const Chord chord = chord_between(solved[i - 1], solved[i]); chord.open_area > 0) chords.push_back(chord);
  }
  std::ranges::stable_sort(chords, std::greater(), &Chord::open_area);
  // The size of a round must not depend on the threads, or the result would.
  chords.resize(std::min({chords.size(), count, std::max<std::size_t>(2, std::bit_floor(solved.size()) / 2)}));
  std::vector<Costs> weights;
  weights.reserve(chords.size());
  for (const Chord& chord : chords) weights.push_back({1 - chord.second_weight, chord.second_weight});
  return weights;
}

}  // namespace

std::vector<Costs> next_weights(std::vector<Support> solved, std::size_t count) {
  const std::size_t objectives = solved.front().costs.size();
  if (objectives == 2) return split_chords(std::move(solved), count);
  std::vector<Costs> weights;
  if (objectives == 1 || solved.size() > objectives) return weights;
  const Eigen::ArrayXXd spread = spread_weights(objectives + count, objectives);
  for (const auto& row : spread.rowwise()) {
    if (row.maxCoeff() == 1 || weights.size() == count) continue;
    const Eigen::ArrayXd floored = row.max(tie_weight) / row.max(tie_weight).sum();
    weights.emplace_back(floored.begin(), floored.end());
  }
  return weights;
}

}  // namespace gridfront::detail
