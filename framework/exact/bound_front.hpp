#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// A proven fact about every feasible solution: a weighted sum of its costs is at least `level`.
struct Cut {
  /// A ratio enters a linear model as its tangent at a `pivot`, where the denominator has some typical value. The
  /// slopes allow for the denominator's whole range. A linear objective has neither bend nor pivot.
  struct Side {
    double weight = 0;
    double pivot = 0;
    double slope_below = 1;
    double slope_above = 1;
  };

  std::vector<Side> sides;  ///< One an objective.
  double level = -infinity;

  /// The least cost in one objective of any solution that is no worse than `costs` in the others. An infinite cost
  /// there sets no condition.
  [[nodiscard]] double floor(std::size_t objective, std::span<const double> costs) const;
};

/// The best floor of them all.
[[nodiscard]] double floor_of(std::span<const Cut> cuts, std::size_t objective, std::span<const double> costs);

/// The outer envelope of the cuts. No feasible solution lies beyond it, so a score against it can only understate.
class BoundFront {
 public:
  /// The cuts must bound each objective alone. `origin` is the point from which hypervolumes are measured. The `volume`
  /// of an earlier, equal one saves working it out again.
  BoundFront(std::vector<Cut> cuts, Costs origin, std::optional<double> volume = {});

  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }
  [[nodiscard]] const Costs& origin() const { return origin_; }
  [[nodiscard]] double volume() const { return volume_; }
  /// The bound on each objective alone.
  [[nodiscard]] const Costs& ideal() const { return ideal_; }

  /// From the origin to an objective's bound; 0 if nothing can be gained in it.
  [[nodiscard]] double range_of(std::size_t objective) const;
  /// What rounding is a share of: the cost's size or the range, whichever is larger.
  [[nodiscard]] double size_of(std::size_t objective, double cost) const;

  /// From a cost to a bound, over the cost's size; over size_of() if the cost is as good as 0.
  [[nodiscard]] double gap_of(std::size_t objective, double cost, double bound) const;

  /// The front's hypervolume over the envelope's. Objectives in which nothing can be gained over the origin are left
  /// out, and if that is all of them the score is NaN.
  [[nodiscard]] double score(const std::vector<Costs>& front) const;
  /// For two objectives, the same for the straight lines between the points; otherwise score().
  [[nodiscard]] double score_of_chords(const std::vector<Costs>& points) const;

 private:
  [[nodiscard]] std::vector<Costs> scaled(const std::vector<Costs>& points) const;
  [[nodiscard]] double scaled_volume() const;

  std::vector<Cut> cuts_;
  Costs origin_;
  Costs ideal_;
  std::vector<std::size_t> gainful_;  ///< The objectives that count.
  double volume_ = 0;
};

/// Whether two costs differ by more than a solver's accuracy.
[[nodiscard]] bool differ(double one, double other);

}  // namespace gridfront::detail
