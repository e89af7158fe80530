#include "gridfront/problems/microgrid/rounding.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace gridfront::detail::problems::microgrid {
namespace {

/// A solver's value that is at most this far above a whole number is numerical noise, and is rounded down.
constexpr double integrality_tolerance = 1e-3;
/// Each angle and each setting of the controller is tried on a grid with this many intervals.
constexpr int setting_grid_intervals = 15;
/// Up to this many steps in all scenarios, every change of size is tried with every setting in every round.
constexpr std::size_t max_steps_for_joint_moves = 200;
/// The number of pairs grows with the square of the sizes, so they move in pairs only up to this many.
constexpr std::size_t max_sizes_for_pairs = 8;
/// Limits the time of the pattern search, which also stops after any round without an improvement.
constexpr int max_search_rounds = 30;
/// The relative changes of size that the pattern search tries. A change of -1 leaves the part out.
constexpr std::array single_growths = {3.0, 1.0, 0.3, 0.1, 0.02, 0.005, -0.005, -0.02, -0.1, -0.3, -1.0};
constexpr std::array pair_growths = {3.0, 0.5, 0.1};
/// A continuous size of 0 grows as if it were this share of its range.
constexpr double smallest_share_of_range = 0.01;

// An infeasible design is enlarged by a share of 2^exponent.
/// The first enlargement, about 2e-10, is meant for a shortfall that comes only from the solver's tolerance.
constexpr int min_growth_exponent = -32;
/// The last enlargement adds 16 times the size; a part that needs more is unlikely to be the cheapest remedy.
constexpr int max_growth_exponent = 4;
/// Enlargements below 2^-8 (0.4 %) barely change the cost, so the exponent rises in coarse steps up to here.
constexpr int fine_growth_exponent = -8;
constexpr int coarse_exponent_step = 4;

/// An evaluated design.
struct Trial {
  Sizing sizing;
  std::vector<double> scores;
  /// The violation, the objective if the study has only one, and the net present cost. Lower is better.
  std::tuple<double, double, double> rank;

  [[nodiscard]] bool is_feasible() const { return std::get<0>(rank) == 0; }
};

class Rounding {
 public:
  explicit Rounding(const Microgrid& problem) : problem_(problem), site_(problem.site()) {
    for (std::size_t i = 0; i < site_.parameters.size(); ++i) {
      const Parameter& parameter = site_.parameters[i];
      if (!parameter.is_searched() || parameter.role == Parameter::Role::start) continue;
      (parameter.role == Parameter::Role::size ? sizes_ : settings_).push_back(i);
    }
  }

  [[nodiscard]] Sizing round(const Sizing& relaxed) const {
    Trial best = best_of(with_settings({grown(relaxed, sizes_, 0)}));
    if (!best.is_feasible()) {
      Sizing start = relaxed;
      for (const std::size_t i : settings_) start[i] = best.sizing[i];
      best =
          std::min(best, best_of(enlargements(start)), [](const Trial& a, const Trial& b) { return a.rank < b.rank; });
    }
    for (int round = 0; round < max_search_rounds; ++round) {
      const Trial from = best;
      const auto try_all = [&](std::vector<Sizing> sizings) {
        for (Trial& trial : evaluate(std::move(sizings))) {
          if (trial.rank < best.rank && !worsens(trial, from)) best = std::move(trial);
        }
      };
      try_all(moves(from.sizing));
      // A size may pay only with another setting, as a larger generator does with a smaller reserve.
      if (!moves_jointly() && (round == 0 || best.rank == from.rank)) try_all(with_settings(single_moves(from.sizing)));
      if (best.rank == from.rank) break;
    }
    return best.sizing;
  }

 private:
  [[nodiscard]] std::vector<Trial> evaluate(std::vector<Sizing> sizings) const {
    std::ranges::sort(sizings);
    sizings.erase(std::ranges::unique(sizings).begin(), sizings.end());
    std::vector<Sizing> built(sizings.size());
    std::ranges::transform(sizings, built.begin(),
                           [&](const Sizing& sizing) { return site_.decode(site_.encode(sizing)); });
    const std::vector<std::size_t>& chosen = problem_.setup().chosen;
    std::vector<Trial> trials;
    trials.reserve(sizings.size());
    for (PlanningProblem::Evaluation& evaluation : problem_.score(built)) {
      std::vector<double>& scores = evaluation.scores;
      const bool is_defined = std::ranges::all_of(chosen, [&](std::size_t i) { return std::isfinite(scores[i]); });
      const std::tuple rank(is_defined ? problem_.total_violation(evaluation) : infinity,
                            is_defined && chosen.size() == 1 ? problem_.objectives()[0].flip(scores[chosen[0]]) : 0.0,
                            scores[net_present_cost]);
      trials.push_back({std::move(sizings[trials.size()]), std::move(scores), rank});
    }
    return trials;
  }

  [[nodiscard]] Trial best_of(std::vector<Sizing> sizings) const {
    return std::ranges::min(evaluate(std::move(sizings)), {}, &Trial::rank);
  }

  /// Whether it gives up some of an objective that a feasible design has. That would move a point along the front.
  [[nodiscard]] bool worsens(const Trial& trial, const Trial& from) const {
    return from.is_feasible() && std::ranges::any_of(problem_.setup().chosen, [&](std::size_t i) {
             return microgrid_objectives()[i].flip(trial.scores[i] - from.scores[i]) > 0;
           });
  }

  /// Changes the sizes `changed` by the share `growth`. Whole units are then rounded away from the old size.
  [[nodiscard]] Sizing grown(Sizing sizing, std::span<const std::size_t> changed, double growth) const {
    for (const std::size_t i : changed) {
      const Parameter& parameter = site_.parameters[i];
      const auto [low, high] = parameter.range;
      const double step = parameter.is_integer ? 1 : parameter.step;
      const bool starts_anew = sizing[i] == 0 && changed.size() == 1;
      double value =
          sizing[i] + growth * (starts_anew ? std::max(step, smallest_share_of_range * (high - low)) : sizing[i]);
      if (step > 0) {
        const double count = (value - low) / step;
        value = low + step * (growth < 0 ? std::floor(count + integrality_tolerance)
                                         : std::ceil(count - integrality_tolerance));
      }
      sizing[i] = std::clamp(value, low, high);
    }
    return sizing;
  }

  /// Adds each design with each setting in turn on its grid. The controller's grids are densest at the low end.
  [[nodiscard]] std::vector<Sizing> with_settings(const std::vector<Sizing>& sizings) const {
    std::vector<Sizing> all = sizings;
    for (const Sizing& sizing : sizings) {
      for (const std::size_t i : settings_) {
        const Parameter& parameter = site_.parameters[i];
        for (int point = 0; point <= setting_grid_intervals; ++point) {
          const double share = static_cast<double>(point) / setting_grid_intervals;
          all.emplace_back(sizing)[i] = std::lerp(parameter.range.low, parameter.range.high,
                                                  parameter.role == Parameter::Role::control ? share * share : share);
        }
      }
    }
    return all;
  }

  [[nodiscard]] bool moves_jointly() const {
    return site_.scenarios.size() * site_.horizon().steps <= max_steps_for_joint_moves;
  }

  [[nodiscard]] std::vector<Sizing> enlargements(const Sizing& relaxed) const {
    std::vector<Sizing> all;
    for (int exponent = min_growth_exponent; exponent <= max_growth_exponent;
         exponent += exponent < fine_growth_exponent ? coarse_exponent_step : 1) {
      const double growth = std::ldexp(1.0, exponent);
      all.push_back(grown(relaxed, sizes_, growth));
      for (const std::size_t i : sizes_) all.push_back(grown(grown(relaxed, {&i, 1}, growth), sizes_, 0));
    }
    return moves_jointly() ? with_settings(all) : all;
  }

  [[nodiscard]] std::vector<Sizing> single_moves(const Sizing& from) const {
    std::vector<Sizing> all;
    for (const std::size_t i : sizes_) {
      for (const double growth : single_growths) all.push_back(grown(from, {&i, 1}, growth));
    }
    return all;
  }

  /// One size up or down, two sizes up together or one up and one down, and one setting to any point of its grid.
  [[nodiscard]] std::vector<Sizing> moves(const Sizing& from) const {
    std::vector<Sizing> all = single_moves(from);
    for (const std::size_t i : sizes_) {
      for (const std::size_t other :
           std::span(sizes_).first(sizes_.size() <= max_sizes_for_pairs ? sizes_.size() : 0)) {
        for (const double growth : pair_growths) {
          const Sizing larger = grown(from, {&i, 1}, growth);
          if (other < i) all.push_back(grown(larger, {&other, 1}, growth));
          if (other != i) all.push_back(grown(larger, {&other, 1}, -std::min(growth, 1.0)));
        }
      }
    }
    if (moves_jointly()) all = with_settings(all);
    std::ranges::move(with_settings({from}), std::back_inserter(all));
    return all;
  }

  const Microgrid& problem_;
  const Site& site_;
  std::vector<std::size_t> sizes_;  ///< The searched parameters of each sort.
  std::vector<std::size_t> settings_;
};

}  // namespace

std::vector<double> round_sizing(const Microgrid& problem, const Sizing& relaxed) {
  return problem.site().encode(Rounding(problem).round(relaxed));
}

}  // namespace gridfront::detail::problems::microgrid
