#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/framework/exact/bound_front.hpp"
#include "gridfront/framework/linear/solver.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront::detail {

struct BaselineSettings {
  std::size_t points = 21;  ///< With each objective's own optimum, which is always solved.
  double time_limit_s = 120;
  double gap = 0.005;  ///< An objective's own optimum that is costly to prove may stop at this share of the range.
  double gap_between = 0.015;  ///< The same for the points between.

  bool operator==(const BaselineSettings&) const = default;
};

/// A point is called optimal only if its gaps are proven to be at most these. Either alone can be flattered, by a large
/// fixed revenue or by a very poor origin.
inline constexpr double optimal_gap = 1e-6;
inline constexpr double optimal_gap_of_range = 1e-4;

/// One point of an exact front: a feasible solution, and a bound on what could beat it.
struct ExactPoint {
  enum class Status { optimal, feasible, time_limit, failed };

  Status status = Status::failed;
  std::size_t optimised = 0;  ///< The objective that `bound` is on.
  bool is_own_optimum = false;
  Costs costs = {};  ///< Empty if no solution was found.
  std::vector<double> variables = {};
  /// A cost that no feasible solution beats; unless this is the objective's own optimum, among those that are at least
  /// as good as this one in the other objectives.
  double bound = -infinity;
  double gap = infinity;           ///< From cost to bound, over the cost's size.
  double gap_of_range = infinity;  ///< Over the range: from the front's origin to the objective's bound.
};

[[nodiscard]] std::string_view name_of(ExactPoint::Status status);

struct Baseline {
  std::vector<ExactPoint> points;    ///< Each objective's own optimum in turn, then those between.
  std::optional<BoundFront> bounds;  ///< None without any solution to measure from.
  std::optional<Costs> do_nothing;
  std::vector<std::string> errors;  ///< One for each solve that failed.
  bool ran_out_of_time = false;
  double seconds = 0;

  [[nodiscard]] std::vector<Costs> front() const;
  [[nodiscard]] bool succeeded() const { return errors.empty() && bounds.has_value(); }
};

/// Called after each step, from any thread.
using BaselineObserver = std::function<void()>;

/// Solves a problem that is Solvable. The result does not depend on the threads, unless the time limit ends it. Throws
/// InputError, with the limit and the shortfall, if the problem has no feasible solution.
[[nodiscard]] Baseline solve_baseline(const Problem& problem, const Solver& solver, const BaselineSettings& settings,
                                      const BaselineObserver& observer = {}, const std::stop_token& stop_token = {});

/// The same without a solver, for a problem that has_one_pass_model(). Its relaxations are not refined.
[[nodiscard]] Baseline solve_baseline_in_one_pass(const Problem& problem, const BaselineSettings& settings,
                                                  const BaselineObserver& observer = {},
                                                  const std::stop_token& stop_token = {});

}  // namespace gridfront::detail
