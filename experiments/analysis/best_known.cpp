#include "gridfront/experiments/analysis/best_known.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/framework/pareto/dominance.hpp"

namespace gridfront::detail::experiments {
namespace {

/// The bounds are loose if all known solutions together score less. It is below 0.5, which a straight front scores
/// against bounds on its two ends alone.
constexpr double min_score_of_known = 0.4;
/// Bounds that only the exact form can reach are loose for the search if all its runs together score less.
constexpr double min_score_of_runs = 0.01;

/// Beyond three objectives, the hypervolume of thousands of points would take longer than the search.
std::vector<Costs> thinned_for_hypervolume(const std::vector<Costs>& points) {
  constexpr std::size_t max_fast_objectives = 3;
  constexpr std::size_t max_points = 300;
  if (points.front().size() <= max_fast_objectives) return points;
  Population members;
  for (const Costs& point : points) members.push_back(std::make_shared<Solution>(Solution{{}, point}));
  Archive archive;
  archive.add(members);
  RandomStream random({0, Purpose::archive});
  archive.prune(max_points, random);
  return costs_of(archive.members());
}

/// The cost that scores 0 if there is one objective.
double zero_score_cost(const Baseline& baseline, double best) {
  if (baseline.do_nothing && baseline.do_nothing->front() > best && differ(baseline.do_nothing->front(), best))
    return baseline.do_nothing->front();
  return best + baseline.bounds->scale_of(0, best);
}

}  // namespace

BestKnown::BestKnown(const Baseline& baseline, const CombinedFront& runs, bool has_exact_form) {
  const BoundFront& bounds = baseline.bounds.value();
  const std::vector<Costs> exact = baseline.front();
  std::vector<Costs> known = runs.points();
  if (!has_exact_form) known.insert(known.end(), exact.begin(), exact.end());
  if (baseline.do_nothing) known.push_back(*baseline.do_nothing);
  scaling_ = Scaling::spanning(known);
  known = thinned_for_hypervolume(known);
  bound_score_ = bounds.score(known);

  // A NaN, which means that the bounds leave nothing to gain, fails every comparison.
  const bool is_loose = bound_score_ < min_score_of_known && bounds.score_of_chords(exact) < min_score_of_known;
  // Runs that gain nothing over doing nothing have earned their score, however the exact points were made.
  const bool is_out_of_reach = has_exact_form && !baseline.do_nothing && bound_score_ < min_score_of_runs;
  if (!is_loose && !is_out_of_reach) return;
  if (best().size() == 1) {
    scaling_.worst = {zero_score_cost(baseline, best().front())};
  } else {
    widen_flat_objectives(scaling_, runs.worst());
  }
  volume_ = volume_of(known);
}

double BestKnown::score(const std::vector<Costs>& front) const {
  // A run can exceed a front that has been thinned.
  return front.empty() ? 0 : std::min(1.0, volume_of(front) / volume_.value());
}

double BestKnown::volume_of(const std::vector<Costs>& front) const {
  const std::vector<Costs> scaled = scaling_.apply(front);
  if (best().size() == 1) return std::max(0.0, 1 - std::ranges::min(scaled).front());
  return hypervolume(scaled, Costs(best().size(), ReferenceFront::reference_point));
}

}  // namespace gridfront::detail::experiments
