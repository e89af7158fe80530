#include "gridfront/problems/components/rainflow.hpp"

#include <cmath>

namespace gridfront::detail::problems {

void RainflowCounter::add(double value) {
  if (value == points_.back()) return;
  const std::size_t count = points_.size();
  const bool goes_on = count > 1 && (value > points_.back()) == (points_.back() > points_[count - 2]);
  if (goes_on) points_.pop_back();
  points_.push_back(value);

  // The latest range can only grow, so a range that it covers now will still be covered at the next reversal.
  while (points_.size() > 2) {
    const auto last = points_.end() - 1;
    const double earlier_range = std::abs(last[-1] - last[-2]);
    if (std::abs(*last - last[-1]) < earlier_range) return;
    const bool holds_start = points_.size() == 3;
    visit_(earlier_range, holds_start ? 0.5 : 1);
    points_.erase(last - 2, holds_start ? last - 1 : last);
  }
}

void RainflowCounter::finish() {
  for (std::size_t i = 1; i < points_.size(); ++i) visit_(std::abs(points_[i] - points_[i - 1]), 0.5);
  points_ = {points_.back()};
}

}  // namespace gridfront::detail::problems
