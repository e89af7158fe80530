#include "gridfront/problems/offgrid/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridfront::detail::problems::offgrid {
namespace {

struct Trial {
  Sizing sizing;
  double violation = 0;
  std::vector<double> scores;

  [[nodiscard]] std::pair<double, double> rank() const { return {violation, scores[site_cost]}; }
};

Trial with_best_reserve(const Offgrid& problem, const Sizing& sizing) {
  const Range range = problem.site().engine.reserve;
  std::vector<Sizing> sizings(range.high > range.low ? 16 : 1, sizing);
  for (std::size_t i = 0; i < sizings.size(); ++i)
    sizings[i].reserve = std::lerp(range.low, range.high, static_cast<double>(i * i) / (15 * 15));
  const std::vector<PlanningProblem::Evaluation> evaluations = problem.score(sizings);
  std::vector<Trial> trials(sizings.size());
  for (std::size_t i = 0; i < trials.size(); ++i)
    trials[i] = {sizings[i], evaluations[i].violation, evaluations[i].scores};
  return std::ranges::min(trials, {}, &Trial::rank);
}

/// With `part` grown by that share; if it is none of the site's, with all.
Sizing grown(const OffgridSite& site, Sizing sizing, std::size_t part, double growth) {
  for (std::size_t i = 0; i < site.parts.size(); ++i) {
    const UnitRange& range = site.parts[i].units;
    double& units = sizing.units[i];
    if (i == part) units += growth * std::max(units, 1.0);
    if (part == site.parts.size()) units += growth * units;
    // Whole units get some slack for a solver's noise.
    units = std::clamp(range.is_whole ? std::ceil(units - 1e-3) + 0.0 : units, range.least, range.most);
  }
  return sizing;
}

/// The equations run a generator with foresight, and so buy less than the rule needs. Changes one part at a time, for
/// as long as that is cheaper and no worse in any objective.
Trial polished(const Offgrid& problem, Trial best) {
  const OffgridSite& site = problem.site();
  const auto improves = [&](const Trial& trial) {
    const auto is_worse = [&](std::size_t goal) {
      return site_objectives()[goal].flip(trial.scores[goal] - best.scores[goal]) > 0;
    };
    return trial.rank() < best.rank() && std::ranges::none_of(problem.setup().chosen, is_worse);
  };
  for (int round = 0; round < 10; ++round) {
    const Trial from = best;
    for (std::size_t move = 0; move <= site.parts.size(); ++move) {
      for (const double growth : {3.0, 1.0, 0.3, 0.05, -0.05, -0.3}) {
        // The last move is of battery and inverter together, as neither is of use alone.
        const Sizing changed = move < site.parts.size() ? grown(site, from.sizing, move, growth)
                                                        : grown(site, grown(site, from.sizing, site.battery(), growth),
                                                                site.inverter(), growth);
        if (changed.units == from.sizing.units) continue;
        if (Trial trial = with_best_reserve(problem, changed); improves(trial)) best = std::move(trial);
      }
    }
    if (best.rank() == from.rank()) break;
  }
  return best;
}

}  // namespace

Sizing round_sizing(const Offgrid& problem, const Sizing& relaxed) {
  const OffgridSite& site = problem.site();
  const Trial rounded = with_best_reserve(problem, grown(site, relaxed, 0, 0));
  Trial best = rounded;
  for (std::size_t part = 0; part <= site.parts.size() && rounded.violation > 0; ++part) {
    Trial trial = rounded;
    for (int exponent = -32; exponent <= 4 && trial.violation > 0; exponent += exponent < -8 ? 4 : 1) {
      const Sizing larger = grown(site, relaxed, part, std::ldexp(1.0, exponent));
      if (larger.units != trial.sizing.units) trial = with_best_reserve(problem, larger);
    }
    if (trial.rank() < best.rank()) best = trial;
  }
  return site.has_generator() ? polished(problem, best).sizing : best.sizing;
}

}  // namespace gridfront::detail::problems::offgrid
