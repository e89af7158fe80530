#include "gridfront/experiments/study/assessment.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/search/threads.hpp"

namespace gridfront {
namespace {

/// Beyond this, the exact hypervolume of a full archive would take longer than the search.
constexpr std::size_t most_hypervolume_objectives = 5;

/// Objectives that do not conflict give a front without range. The spread of the runs is then the scale, so that the
/// indicators still do not depend on units.
void widen_flat_objectives(Scaling& scaling, const std::vector<RunResult>& runs) {
  for (std::size_t i = 0; i < scaling.best.size(); ++i) {
    const double rounding = 1e-9 * std::abs(scaling.best[i]);
    if (scaling.worst[i] - scaling.best[i] > rounding) continue;
    scaling.worst[i] = scaling.best[i] + rounding;
    for (const RunResult& run : runs) {
      for (const Costs& point : run.front) scaling.worst[i] = std::max(scaling.worst[i], point[i]);
    }
  }
}

Yardstick make_yardstick(const Problem& problem, const std::vector<RunResult>& runs) {
  std::vector<Costs> targets = problem.true_front();
  for (Costs& point : targets) {
    for (std::size_t i = 0; i < point.size(); ++i) point[i] = problem.objectives()[i].flip(point[i]);
  }
  Yardstick yardstick;
  yardstick.is_true_front = !targets.empty();
  if (targets.empty()) targets = pooled_front(runs);
  if (targets.empty()) return yardstick;
  yardstick.scaling = Scaling::spanning(targets);
  if (!yardstick.is_true_front) widen_flat_objectives(yardstick.scaling, runs);
  yardstick.targets = yardstick.scaling.apply(std::move(targets));
  return yardstick;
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

Quality measure(const Problem& problem, const Yardstick& yardstick, const Baseline* baseline,
                const std::vector<Costs>& front, bool in_full) {
  const std::size_t objectives = problem.objectives().size();
  const bool has_volume = objectives >= 2 && objectives <= most_hypervolume_objectives;
  Quality quality;
  quality.best.assign(objectives, Quality::undefined);
  quality.gain_shares = quality.best;
  if (baseline != nullptr && baseline->bounds) compare_with(*baseline, front, quality);
  if (has_volume) quality.hypervolume = 0;
  if (front.empty() || yardstick.targets.empty()) return quality;

  const Costs least = Scaling::spanning(front).best;
  for (std::size_t i = 0; i < objectives; ++i) quality.best[i] = problem.objectives()[i].flip(least[i]);
  const std::vector<Costs> scaled = yardstick.scaling.apply(front);
  if (has_volume) quality.hypervolume = hypervolume(scaled, Costs(objectives, Yardstick::reference_point));
  if (in_full) {
    quality.igd_plus = igd_plus(scaled, yardstick.targets);
    quality.epsilon = additive_epsilon(scaled, yardstick.targets);
    quality.spacing = spacing(scaled);
  }
  return quality;
}

}  // namespace

std::vector<Costs> pooled_front(const std::vector<RunResult>& runs) {
  std::vector<Costs> points;
  for (const RunResult& run : runs) points.insert(points.end(), run.front.begin(), run.front.end());
  return non_dominated(std::move(points));
}

Assessment assess(const Problem& problem, const std::vector<RunResult>& runs, const Baseline* baseline) {
  Assessment assessment{make_yardstick(problem, runs), std::vector<RunQuality>(runs.size())};
  parallel_for(runs.size(), [&](std::size_t run) {
    RunQuality& quality = assessment.runs[run];
    quality.final = measure(problem, assessment.yardstick, baseline, runs[run].front, true);
    for (const Snapshot& snapshot : runs[run].history) {
      quality.history.push_back(measure(problem, assessment.yardstick, baseline, snapshot.front, false));
    }
  });
  return assessment;
}

}  // namespace gridfront
