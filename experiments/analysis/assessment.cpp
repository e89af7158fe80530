#include "gridfront/experiments/analysis/assessment.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/pareto/dominance.hpp"

namespace gridfront::detail::experiments {
namespace {

/// Beyond five, the exact hypervolume of a full archive would take longer than the search.
bool has_hypervolume(std::size_t objectives) {
  return objectives >= 2 && objectives <= 5;
}

/// Objectives that do not conflict give a front without range. The spread of the runs is then the scale, so that the
/// indicators still do not depend on units.
void widen_flat_objectives(Scaling& scaling, const Costs& worst_of_runs) {
  for (std::size_t i = 0; i < scaling.best.size(); ++i) {
    const double rounding = 1e-9 * std::abs(scaling.best[i]);
    if (scaling.worst[i] - scaling.best[i] <= rounding)
      scaling.worst[i] = std::max(scaling.best[i] + rounding, worst_of_runs[i]);
  }
}

void compare_with(const Baseline& baseline, const std::vector<Costs>& front, Quality& quality) {
  const BoundFront& bounds = *baseline.bounds;
  quality.front_score = bounds.score(front);
  if (front.empty()) return;
  const Costs least = Scaling::spanning(front).best;
  if (least.size() == 1) quality.gap = bounds.gap_of(0, least[0], bounds.ideal()[0]);
  for (std::size_t i = 0; baseline.do_nothing && i < least.size(); ++i) {
    const double idle = (*baseline.do_nothing)[i];
    if (differ(idle, bounds.ideal()[i])) quality.gain_shares[i] = (idle - least[i]) / (idle - bounds.ideal()[i]);
  }
}

}  // namespace

void Pool::add(const std::vector<Costs>& front, std::size_t run) {
  Population members;
  for (const Costs& point : front) {
    if (worst_.empty()) worst_ = point;
    std::ranges::transform(worst_, point, worst_.begin(),
                           [](double one, double other) { return std::max(one, other); });
    // The archive carries variables along, so they can say where a point came from.
    members.push_back(
        std::make_shared<Solution>(Solution{{static_cast<double>(run), static_cast<double>(members.size())}, point}));
  }
  archive_.add(members);
  RandomStream random({0, Purpose::archive, run});
  if (archive_.members().size() > capacity) archive_.prune(2 * capacity / 3, random);
}

std::vector<Costs> Pool::points() const {
  return costs_of(archive_.members());
}

Pool::Origin Pool::origin_of(std::size_t point) const {
  const std::vector<double>& origin = archive_.members().at(point)->variables;
  return {static_cast<std::size_t>(origin[0]), static_cast<std::size_t>(origin[1])};
}

std::vector<Costs> true_front_of(const Problem& problem) {
  std::vector<Costs> front = problem.true_front();
  for (Costs& point : front) point = flipped(problem.objectives(), point);
  return front;
}

ReferenceFront make_reference_front(std::vector<Costs> true_front, const Pool& pool) {
  ReferenceFront reference;
  reference.is_true_front = !true_front.empty();
  std::vector<Costs> targets = reference.is_true_front ? std::move(true_front) : pool.points();
  if (targets.empty()) return reference;
  reference.scaling = Scaling::spanning(targets);
  if (!reference.is_true_front) widen_flat_objectives(reference.scaling, pool.worst());
  reference.targets = reference.scaling.apply(std::move(targets));
  return reference;
}

Quality Gauge::measure_briefly(const std::vector<Costs>& front) const {
  const std::size_t count = objectives.size();
  Quality quality;
  quality.best.assign(count, Quality::undefined);
  quality.gain_shares = quality.best;
  if (baseline != nullptr && baseline->bounds) compare_with(*baseline, front, quality);
  if (has_hypervolume(count)) quality.hypervolume = 0;
  if (front.empty()) return quality;

  const Costs least = Scaling::spanning(front).best;
  for (std::size_t i = 0; i < count; ++i) quality.best[i] = objectives[i].flip(least[i]);
  if (has_hypervolume(count))
    quality.hypervolume = hypervolume(reference.scaling.apply(front), Costs(count, ReferenceFront::reference_point));
  return quality;
}

Quality Gauge::measure(const std::vector<Costs>& front) const {
  Quality quality = measure_briefly(front);
  if (front.empty()) return quality;
  const std::vector<Costs> scaled = reference.scaling.apply(front);
  quality.igd_plus = igd_plus(scaled, reference.targets);
  quality.epsilon = additive_epsilon(scaled, reference.targets);
  quality.spacing = spacing(scaled);
  return quality;
}

double Gauge::hypervolume_of_targets() const {
  // With more, a pool's would take far longer than all the runs' together.
  constexpr std::size_t most_objectives = 3;
  if (!has_hypervolume(objectives.size()) || objectives.size() > most_objectives) return Quality::undefined;
  return hypervolume(reference.targets, Costs(objectives.size(), ReferenceFront::reference_point));
}

}  // namespace gridfront::detail::experiments
