#include "gridfront/problems/offgrid/rounding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace gridfront::detail::problems::offgrid {
namespace {

/// The reserve is chosen from a grid with this many intervals. Each grid point costs one simulation.
constexpr std::size_t reserve_grid_intervals = 15;
/// A solver's value that is at most this far above a whole number is numerical noise, and is rounded down.
constexpr double integrality_tolerance = 1e-3;

/// Limits the time of the local search, which also stops after any round without an improvement.
constexpr int max_local_search_rounds = 10;
/// The relative changes of size that the local search tries: a heuristic spread from coarse to fine. Most are
/// increases, because the solver's sizes tend to be too small.
constexpr std::array local_search_growths = {3.0, 1.0, 0.3, 0.05, -0.05, -0.3};

// An infeasible design is enlarged by a share of 2^exponent, with the exponent rising until the design is feasible.
/// The first enlargement, about 2e-10, is meant for a shortfall that comes only from the solver's tolerance.
constexpr int min_growth_exponent = -32;
/// The last enlargement adds 16 times the size; a part that needs more is unlikely to be the cheapest remedy.
constexpr int max_growth_exponent = 4;
/// Enlargements below 2^-8 (0.4 %) barely change the cost, so the exponent rises in coarse steps up to here.
constexpr int fine_growth_exponent = -8;
constexpr int coarse_exponent_step = 4;

/// An evaluated design. Trials are compared by violation first and by cost second.
struct Trial {
  Sizing sizing;
  double violation = 0;
  std::vector<double> scores;

  [[nodiscard]] std::pair<double, double> rank() const { return {violation, scores[site_cost]}; }
};

/// Evaluates the design on a grid of reserves, spaced quadratically to be densest at the low end, and keeps the best.
Trial with_best_reserve(const Offgrid& problem, const Sizing& sizing) {
  const Range range = problem.site().generator_spec.reserve;
  std::vector<Sizing> sizings(range.high > range.low ? reserve_grid_intervals + 1 : 1, sizing);
  for (std::size_t i = 0; i < sizings.size(); ++i)
    sizings[i].reserve = std::lerp(range.low, range.high,
                                   static_cast<double>(i * i) / (reserve_grid_intervals * reserve_grid_intervals));
  const std::vector<PlanningProblem::Evaluation> evaluations = problem.score(sizings);
  std::vector<Trial> trials(sizings.size());
  for (std::size_t i = 0; i < trials.size(); ++i)
    trials[i] = {sizings[i], evaluations[i].violation, evaluations[i].scores};
  return std::ranges::min(trials, {}, &Trial::rank);
}

/// Enlarges `part` by the share `growth` of its units (of one unit, if it has fewer), or every part if `part` is
/// parts.size(). All parts are then rounded up where they must be whole, and clamped to their ranges.
Sizing resized(const OffgridSite& site, Sizing sizing, std::size_t part, double growth) {
  for (std::size_t i = 0; i < site.parts.size(); ++i) {
    const UnitRange& range = site.parts[i].units;
    double& units = sizing.units[i];
    if (i == part) units += growth * std::max(units, 1.0);
    if (part == site.parts.size()) units += growth * units;
    // Adding 0.0 turns the -0.0 that ceil() can return into 0.0.
    units =
        std::clamp(range.is_whole ? std::ceil(units - integrality_tolerance) + 0.0 : units, range.least, range.most);
  }
  return sizing;
}

/// Best-improvement local search on the sizes. The exact model runs the generators with perfect foresight, so it buys
/// less than the dispatch rule needs. A move resizes one part, and is accepted if it lowers the violation or else the
/// cost, and worsens none of the study's objectives.
Trial local_search(const Offgrid& problem, Trial best) {
  const OffgridSite& site = problem.site();
  const auto improves = [&](const Trial& trial) {
    const auto is_worse = [&](std::size_t objective) {
      return site_objectives()[objective].flip(trial.scores[objective] - best.scores[objective]) > 0;
    };
    return trial.rank() < best.rank() && std::ranges::none_of(problem.setup().chosen, is_worse);
  };
  for (int round = 0; round < max_local_search_rounds; ++round) {
    const Trial from = best;
    for (std::size_t move = 0; move <= site.parts.size(); ++move) {
      for (const double growth : local_search_growths) {
        // The last move resizes the battery and the inverter together, because neither is of use without the other.
        const Sizing changed = move < site.parts.size()
                                   ? resized(site, from.sizing, move, growth)
                                   : resized(site, resized(site, from.sizing, site.battery_index(), growth),
                                             site.inverter_index(), growth);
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
  const Trial rounded = with_best_reserve(problem, resized(site, relaxed, 0, 0));
  Trial best = rounded;
  for (std::size_t part = 0; part <= site.parts.size() && rounded.violation > 0; ++part) {
    Trial trial = rounded;
    for (int exponent = min_growth_exponent; exponent <= max_growth_exponent && trial.violation > 0;
         exponent += exponent < fine_growth_exponent ? coarse_exponent_step : 1) {
      const Sizing larger = resized(site, relaxed, part, std::ldexp(1.0, exponent));
      if (larger.units != trial.sizing.units) trial = with_best_reserve(problem, larger);
    }
    if (trial.rank() < best.rank()) best = trial;
  }
  return site.has_generator() ? local_search(problem, best).sizing : best.sizing;
}

}  // namespace gridfront::detail::problems::offgrid
