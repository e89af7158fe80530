// An optional capability of a problem (see capabilities.hpp): improving the solutions that a metaheuristic has found,
// by a local search of the problem's own. search/local_search_stage.hpp decides when the search loop asks for it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// Asks a problem to improve a candidate by local search while it evaluates it.
///
/// The request is held in the candidate's last variables. An improved solution is therefore stored as its starting
/// point and its request, and evaluating those variables again repeats the local search.
struct LocalSearchRequest {
  static constexpr std::size_t max_evaluations = 1000;

  /// How much work the local search may do, counted in plain evaluations. 0 asks for no local search.
  std::size_t evaluations = 0;
  /// The weights of the objectives in the improvement. Each is 1 / (worst - best) over the run's current Pareto front,
  /// or 0 if that objective is to be ignored.
  std::span<const double> weights;

  /// A request takes one variable for `evaluations`, followed by one for each weight.
  [[nodiscard]] static std::size_t variable_count(std::size_t objectives) { return 1 + objectives; }

  /// The variables that hold a request. The problem appends them to its own.
  [[nodiscard]] static std::vector<Variable> variables(const std::vector<Objective>& objectives);

  /// Reads the request from the end of a candidate's `variables`. The result's `weights` point into `variables`.
  /// `objectives` is the number of objectives.
  [[nodiscard]] static LocalSearchRequest of(std::span<const double> variables, std::size_t objectives);
};

/// The capability of a problem to improve its own solutions, as in a memetic algorithm. The candidates of an algorithm
/// never ask for local search. Near the end of a run's evaluation budget, the search loop writes requests into the
/// non-dominated solutions and evaluates them again.
class HasLocalSearch {
 public:
  virtual ~HasLocalSearch() = default;

  /// The smallest LocalSearchRequest::evaluations with which a local search is worth starting, at most
  /// LocalSearchRequest::max_evaluations. 0 turns local search off. Otherwise the problem's variables must end with
  /// LocalSearchRequest::variables().
  [[nodiscard]] virtual std::size_t min_local_search_evaluations() const = 0;
};

}  // namespace gridfront
