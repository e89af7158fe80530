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
  /// For each objective, 1 over its range on the front, or 0 if that objective is to be ignored.
  std::span<const double> weights;

  [[nodiscard]] static std::size_t variable_count(std::size_t objectives) { return 1 + objectives; }

  /// The variables that hold a request. The problem appends them to its own.
  [[nodiscard]] static std::vector<Variable> variables(const std::vector<Objective>& objectives);

  /// Reads the request from all of a candidate's variables, to which the result then refers.
  [[nodiscard]] static LocalSearchRequest of(std::span<const double> variables, std::size_t objectives);
};

/// The capability of a problem to improve its own solutions, as in a memetic algorithm. The candidates of an algorithm
/// never ask for local search. Near the end of the budget, the search loop evaluates the front again with requests set.
class HasLocalSearch {
 public:
  virtual ~HasLocalSearch() = default;

  /// The least work with which a local search is worth starting, at most LocalSearchRequest::max_evaluations. 0 turns
  /// local search off. Otherwise the problem's variables must end with LocalSearchRequest::variables().
  [[nodiscard]] virtual std::size_t min_local_search_evaluations() const = 0;
};

}  // namespace gridfront
