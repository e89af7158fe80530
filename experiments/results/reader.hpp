#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gridfront/experiments/results/store.hpp"

namespace gridfront::detail::experiments {

/// A row of fronts.csv or exact.csv.
struct StoredSolution {
  std::string id;
  std::vector<double> objectives;
  SourceLocation place;
};

/// What a row of exact.csv claims: no solution beats `value` in one objective while it is as good as `given` in the
/// others.
struct StoredBound {
  std::size_t objective = 0;
  double value = 0;
  std::vector<double> given;  ///< Empty for an objective's own optimum.
  SourceLocation place;
};

/// What the published tables say of one case.
struct ListedCase {
  const CasePlan& plan;
  std::vector<std::string> runs = {};  ///< The ids of those that they should hold, with the baseline's.
  std::vector<StoredSolution> solutions = {};
  std::vector<StoredBound> bounds = {};
};

/// Reads fronts.csv and exact.csv a case at a time. Throws InputError if they are missing or damaged.
void read_listed(const ResultStore& store, const std::function<void(const ListedCase&)>& visit);

/// A solution with the problem that its variables are for.
struct LoadedSolution {
  std::shared_ptr<const Problem> problem;
  std::vector<double> variables;
};

/// Of any finished run or baseline. Throws InputError if there is none of that id.
[[nodiscard]] LoadedSolution load_solution(const ResultStore& store, const std::string& id, const Registry& registry);

}  // namespace gridfront::detail::experiments
