// For tests of the planning problems (offgrid, expansion, hub and bidding). Each has a fast SIMD kernel, an independent
// scalar checker and an exact model; these functions build a problem and compare the three.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/random.hpp"
#include "gridfront/problems/common/planning.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// The problem of configs/`study`.yaml: its first case, or the one named. Overrides are KEY=VALUE, as for --set.
[[nodiscard]] std::shared_ptr<const PlanningProblem> shipped(const std::string& study,
                                                             const std::vector<std::string>& overrides = {},
                                                             const std::string& case_name = "");

/// Builds a problem from the YAML value of the key `problem`.
[[nodiscard]] std::shared_ptr<const PlanningProblem> planning_problem(const std::string& yaml);

/// A series in YAML, "{values: [...]}", of `count` numbers drawn uniformly between `low` and `high`.
[[nodiscard]] std::string random_values(RandomStream& random, std::size_t count, double low, double high);

/// Evaluates `count` (more than 3) random candidates. Requires that the checker agrees on each, and that the results
/// are exactly the same at every SIMD width and position in a batch. Returns the costs of the feasible candidates,
/// which may be none.
std::vector<Costs> audit_random_candidates(const PlanningProblem& problem, RandomStream& random, std::size_t count);

/// Solves the exact baseline with GLPK, for `points` points of the front and to the relative `gap`. Requires that there
/// is no error, and that each point has a finite bound and a solution that the checker accepts.
[[nodiscard]] Baseline solved(const Problem& problem, std::size_t points = 1, double gap = 0);

/// The value of a design's entry; NaN if there is none.
[[nodiscard]] double entry_of(const Design& design, const std::string& part, const std::string& name);

/// The design of one of the baseline's points.
[[nodiscard]] Design exact_design(const Problem& problem, const ExactPoint& point);

/// A numeric column of a step-by-step trace. Requires that it exists.
[[nodiscard]] std::vector<double> trace_column(const Table& trace, const std::string& name);

/// Runs the algorithm with the seeds 1 to `seeds`, and returns the median of the runs' best costs in the first
/// objective.
[[nodiscard]] double median_best(const Problem& problem, const std::string& algorithm, std::size_t evaluations,
                                 std::size_t seeds);

}  // namespace gridfront::testing
