// An outer approximation of a Pareto front, and the score of a front against it. The exact baseline (see baseline.hpp)
// minimises weighted sums of the objectives with a solver, and each solve proves a lower bound, here called a cut.
// Together the cuts limit how good any front can be, so the metaheuristics' fronts are scored against them.
//
// All objectives are costs, to be minimised. The origin is not zero: it is the reference point for hypervolumes, at the
// poor end of every objective. The baseline puts it at the worst cost in each objective among its points and the
// solution that does nothing.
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
  /// One objective's term. A linear objective has pivot 0 and slopes of 1. A ratio c = N / D of two linear expressions,
  /// with D > 0, is linearised at an estimate `pivot` of c and an estimate D0 of D. In the weighted sum that the solver
  /// minimises, c is replaced by
  ///
  ///     pivot + (N - pivot * D) / D0  =  pivot + (D / D0) * (c - pivot)
  ///
  /// D differs between solutions, so the cut replaces D / D0 by whichever extreme makes the term largest. The
  /// inequality then holds for every possible denominator.
  struct Side {
    double weight = 0;
    double pivot = 0;
    double slope_below = 1;  ///< min(D) / D0, which applies where c < pivot.
    double slope_above = 1;  ///< max(D) / D0, which applies where c >= pivot.
  };

  std::vector<Side> sides;   ///< One for each objective.
  double level = -infinity;  ///< The proven lower bound on the weighted sum.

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
  /// The cuts must include a bound on each objective alone. Passing the volume() of an equal BoundFront, such as a
  /// stored one, saves computing it again.
  BoundFront(std::vector<Cut> cuts, Costs origin, std::optional<double> volume = {});

  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }
  [[nodiscard]] const Costs& origin() const { return origin_; }
  /// The envelope's hypervolume, with each objective scaled from 0 at its bound to 1 at the origin.
  [[nodiscard]] double volume() const { return volume_; }
  /// The ideal point: the lower bound on each objective alone.
  [[nodiscard]] const Costs& ideal() const { return ideal_; }

  /// An objective's range: origin() - ideal(), or 0 if that is negative or within a solver's accuracy of 0.
  [[nodiscard]] double range_of(std::size_t objective) const;
  /// The magnitude to which tolerances on a cost are relative: max(|cost|, range), with 1 in place of a range of 0.
  [[nodiscard]] double scale_of(std::size_t objective, double cost) const;

  /// The relative gap (cost - bound) / |cost|. If the cost is almost 0, the divisor is scale_of() instead.
  [[nodiscard]] double gap_of(std::size_t objective, double cost, double bound) const;

  /// The front's hypervolume divided by the envelope's, so that 1 is optimal. Objectives with a range of 0 are left
  /// out. If that leaves none, the score is NaN.
  [[nodiscard]] double score(const std::vector<Costs>& front) const;
  /// Like score(), but with two objectives, neighbouring points are first joined by straight lines (chords). This is
  /// used only on the baseline's own points, to report how tight the bounds are: score() would count the steps between
  /// those few points as a loss. The metaheuristics' fronts get score().
  [[nodiscard]] double score_of_chords(const std::vector<Costs>& points) const;

 private:
  /// Maps the improvable objectives to 0 at the ideal point and 1 at the origin, and omits the others. Points that are
  /// worse than the origin in any objective are dropped.
  [[nodiscard]] std::vector<Costs> scaled(const std::vector<Costs>& points) const;
  /// Computes volume() by numerical integration.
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
