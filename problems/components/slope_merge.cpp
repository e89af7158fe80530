#include "gridfront/problems/components/slope_merge.hpp"

#include <algorithm>

namespace gridfront::detail::problems {

void SlopeMerge::add_step(std::span<const Curve::Point> cost_by_change, Range levels) {
  // Small enough that rescaling is rare, and large enough that slopes and lengths stay within a double's range.
  constexpr double rescale_below = 1e-100;
  unit_ *= retention_;
  if (unit_ < rescale_below) rescale();
  if (2 * first_ > pieces_.size()) {
    pieces_.erase(pieces_.begin(), pieces_.begin() + static_cast<std::ptrdiff_t>(first_));
    first_ = 0;
  }
  const double per_unit = 1 / unit_;
  for (std::size_t i = 1; i < cost_by_change.size(); ++i) {
    const double change = cost_by_change[i].x - cost_by_change[i - 1].x;
    const double slope = unit_ * (cost_by_change[i].y - cost_by_change[i - 1].y) / change;
    const auto place = std::ranges::upper_bound(pieces_.begin() + static_cast<std::ptrdiff_t>(first_), pieces_.end(),
                                                slope, {}, &Piece::slope);
    pieces_.insert(place, {slope, change * per_unit, change, changes_.size()});
  }
  changes_.push_back(cost_by_change.front().x);

  const double low = retention_ * reachable_.low + cost_by_change.front().x;
  const double high = retention_ * reachable_.high + cost_by_change.back().x;
  reachable_ = {std::clamp(low, levels.low, levels.high), std::clamp(high, levels.low, levels.high)};
  take_cheapest((reachable_.low - low) * per_unit);
  drop_costliest((high - reachable_.high) * per_unit);
}

std::vector<double> SlopeMerge::finish() && {
  for (; first_ < pieces_.size() && pieces_[first_].slope < 0; ++first_)
    changes_[pieces_[first_].step] += pieces_[first_].change;
  return std::move(changes_);
}

/// Converts the pieces to a unit of 1.
void SlopeMerge::rescale() {
  // Prevents a division by 0 for a store that loses its whole charge in a step.
  constexpr double min_unit = 1e-200;
  for (Piece& piece : std::span(pieces_).subspan(first_)) {
    piece.slope /= std::max(unit_, min_unit);
    piece.length *= unit_;
  }
  unit_ = 1;
}

void SlopeMerge::take_cheapest(double length) {
  for (; length > 0 && first_ < pieces_.size(); ++first_) {
    Piece& piece = pieces_[first_];
    const double change = length < piece.length ? piece.change * (length / piece.length) : piece.change;
    changes_[piece.step] += change;
    piece.change -= change;
    piece.length -= length;
    if (piece.length > 0) return;
    length = -piece.length;
  }
}

void SlopeMerge::drop_costliest(double length) {
  for (; length > 0 && first_ < pieces_.size(); pieces_.pop_back()) {
    Piece& piece = pieces_.back();
    if (length < piece.length) {
      piece.change -= piece.change * (length / piece.length);
      piece.length -= length;
      return;
    }
    length -= piece.length;
  }
}

}  // namespace gridfront::detail::problems
