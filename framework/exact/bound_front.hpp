// An outer approximation of a Pareto front, built from the lower bounds that the exact baseline has proved, and the
// score of a front against it. All objectives are costs, to be minimised.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// An inequality in objective space that the costs c of every feasible solution satisfy:
///
///     sum over i of weight_i * (pivot_i + slope_i * (c_i - pivot_i)) >= level
///
/// Minimising one weighted sum proves one cut. If all objectives are linear, it is simply sum(weight_i * c_i) >= level.
struct Cut {
  /// One objective's term. A linear objective has pivot 0 and slopes of 1. A ratio N / D is linearised at the value
  /// `pivot` and a typical denominator D0, which scales its distance from the pivot by D / D0. The two slopes are the
  /// extremes of D / D0, so the cut holds for every possible denominator.
  struct Side {
    double weight = 0;
    double pivot = 0;
    double slope_below = 1;  ///< Applies where the cost is below the pivot.
    double slope_above = 1;
  };

  std::vector<Side> sides;  ///< One for each objective.
  double level = -infinity;

  /// The lower bound that this cut puts on `objective`, for solutions that are no worse than `costs` in the other
  /// objectives. An infinite entry of `costs` leaves that objective unconstrained.
  [[nodiscard]] double bound_on(std::size_t objective, std::span<const double> costs) const;
};

/// The highest Cut::bound_on() among the cuts.
[[nodiscard]] double best_bound_on(std::span<const Cut> cuts, std::size_t objective, std::span<const double> costs);

/// The envelope of a set of cuts: the boundary of the region that satisfies them all. No feasible solution lies beyond
/// it, so a score against it can understate a front's quality but never overstate it.
class BoundFront {
 public:
  /// The cuts must include a bound on each objective alone. `origin` is the reference point for hypervolumes. Passing
  /// the volume() of an equal BoundFront, such as a stored one, saves computing it again.
  BoundFront(std::vector<Cut> cuts, Costs origin, std::optional<double> volume = {});

  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }
  [[nodiscard]] const Costs& origin() const { return origin_; }
  /// The envelope's hypervolume, with each objective scaled from 0 at its bound to 1 at the origin.
  [[nodiscard]] double volume() const { return volume_; }
  /// The ideal point: the lower bound on each objective alone.
  [[nodiscard]] const Costs& ideal() const { return ideal_; }

  /// The distance from an objective's bound to the origin, or 0 if the origin cannot be improved in that objective.
  [[nodiscard]] double range_of(std::size_t objective) const;
  /// The magnitude to which tolerances on a cost are relative: max(|cost|, range), with 1 in place of a range of 0.
  [[nodiscard]] double scale_of(std::size_t objective, double cost) const;

  /// The relative gap (cost - bound) / |cost|. If the cost is almost 0, the divisor is scale_of() instead.
  [[nodiscard]] double gap_of(std::size_t objective, double cost, double bound) const;

  /// The front's hypervolume divided by the envelope's, so that 1 is optimal. Objectives with a range of 0 are left
  /// out. If that leaves none, the score is NaN.
  [[nodiscard]] double score(const std::vector<Costs>& front) const;
  /// Like score(), but with two objectives the points are first joined by straight lines.
  [[nodiscard]] double score_of_chords(const std::vector<Costs>& points) const;

 private:
  [[nodiscard]] std::vector<Costs> scaled(const std::vector<Costs>& points) const;
  [[nodiscard]] double scaled_volume() const;

  std::vector<Cut> cuts_;
  Costs origin_;
  Costs ideal_;
  std::vector<std::size_t> improvable_;  ///< The objectives whose range is above 0.
  double volume_ = 0;
};

/// Whether two costs differ by more than a solver's accuracy.
[[nodiscard]] bool differ(double one, double other);

}  // namespace gridfront::detail
