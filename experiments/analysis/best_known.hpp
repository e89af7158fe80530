// The best known front of a problem, which replaces the exact solver's bounds in the front score where those are loose.
//
// The front score normally measures hypervolume from the origin, the worst costs among the exact points and doing
// nothing (see bound_front.hpp). If the bounds are far from every real solution, the best solutions lie at or beyond
// that origin, and even an optimal front would score 0. Costs are objectives with the maximised ones negated.
#pragma once

#include <optional>
#include <vector>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail::experiments {

class CombinedFront;

/// What the analysis needs of the non-dominated solutions of all runs and the exact baseline together.
class BestKnown {
 public:
  /// The baseline must have bounds, and `runs` at least one point. `has_exact_form` says that the exact points have
  /// other variables than the runs (see exact_form_of()), such as a schedule made with foresight. A search may be
  /// unable to reach such points, so they are left out of the best known front.
  BestKnown(const Baseline& baseline, const CombinedFront& runs, bool has_exact_form);

  /// The least known cost in each objective.
  [[nodiscard]] const Costs& best() const { return scaling_.best; }
  /// The best known front's own BoundFront::score().
  [[nodiscard]] double bound_score() const { return bound_score_; }
  /// Whether the bounds are too loose to score against, so that score() is to be used instead.
  [[nodiscard]] bool replaces_bound() const { return volume_.has_value(); }
  /// From 0 to 1: the front's hypervolume divided by that of the best known front. With one objective, it is 1 minus
  /// the distance from best() as a share of the gain over doing nothing, or else of the objective's size. Requires
  /// replaces_bound().
  [[nodiscard]] double score(const std::vector<Costs>& front) const;

 private:
  [[nodiscard]] double volume_of(const std::vector<Costs>& front) const;

  Scaling scaling_;
  double bound_score_ = 0;
  std::optional<double> volume_;  ///< Of the best known front. Computed only if it replaces the bound.
};

}  // namespace gridfront::detail::experiments
