#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/random.hpp"
#include "gridfront/problems/common/planning.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// A shipped study's only case, or the one of that name, with overrides as --set takes them.
[[nodiscard]] std::shared_ptr<const PlanningProblem> shipped(const std::string& study,
                                                             const std::vector<std::string>& overrides = {},
                                                             const std::string& case_name = "");

/// From what would stand after "problem:".
[[nodiscard]] std::shared_ptr<const PlanningProblem> planning_problem(const std::string& yaml);

/// "{values: [...]}".
[[nodiscard]] std::string random_values(RandomStream& random, std::size_t count, double low, double high);

/// Scores random candidates, and requires that the checker agrees on each, and that no SIMD width or block changes a
/// bit. Returns the costs of the feasible ones.
std::vector<Costs> audit_random_candidates(const PlanningProblem& problem, RandomStream& random, std::size_t count);

/// To the optimum, where that takes no more than a few seconds. Requires that it ends without an error.
[[nodiscard]] Baseline solved(const Problem& problem, std::size_t points = 1, double gap = 0);

/// The value of a design's entry; NaN if there is none.
[[nodiscard]] double entry_of(const Design& design, const std::string& part, const std::string& name);

/// The design of one of the baseline's points.
[[nodiscard]] Design exact_design(const Problem& problem, const ExactPoint& point);

[[nodiscard]] std::vector<double> trace_column(const Table& trace, const std::string& name);

/// The median over seeds from 1 of each run's best cost in the first objective.
[[nodiscard]] double median_best(const Problem& problem, const std::string& algorithm, std::size_t evaluations,
                                 std::size_t seeds);

}  // namespace gridfront::testing
