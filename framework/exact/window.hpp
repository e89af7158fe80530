// The subproblems into which the exact baseline (see baseline.hpp) divides a long mixed-integer model, after it has
// solved the model's LP relaxation. Refinement chooses the windows and runs them. A stage is usually a time step, and a
// choice is an either-or rule from LinearModel::choose(). A gap is a solution's cost minus a lower bound.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/exact/relaxation.hpp"
#include "gridfront/framework/exact/stop_condition.hpp"
#include "gridfront/framework/linear/subproblem.hpp"

namespace gridfront::detail {

/// The inputs that all windows of one solve share.
struct WindowContext {
  const LinearModel& model;
  const Relaxation& relaxation;
  const Solver& solver;
  StopCondition stop;
};

/// A run of consecutive stages, solved as a small mixed-integer programme apart from the rest of the model.
///
/// A linking variable is one that several windows use, such as a storage level at their boundary. Each window has its
/// own copy. The copy's cost is the sum of dual * coefficient over the window's rows, plus a share of the variable's
/// reduced cost in proportion to those rows. The duals are the LP relaxation's. The windows' costs then add up to the
/// model's cost, and a window can be solved in two ways:
///
/// - With a `free` boundary, the copies may take any value. The windows' bounds then add up to a lower bound for the
///   whole model (Lagrangian decomposition; Guignard and Kim, 1987).
/// - With a `fixed` boundary, penalties hold the copies at the relaxation's values. The windows' solutions then join
///   into a solution of the whole model.
class Window {
 public:
  enum class Boundary { fixed, free };

  /// Starts from the relaxation's values. The window needs solving only if an integer is fractional there or a choice
  /// is violated.
  Window(const WindowContext& context, Stages stages);
  /// Merges two neighbours, keeping their solutions, bounds and binaries.
  Window(const Window& earlier, const Window& later);

  [[nodiscard]] bool needs_solve(Boundary boundary) const {
    return boundary == Boundary::fixed ? needs_fixed_solve_ : needs_free_solve_;
  }
  /// Solves the window, adding binaries lazily: wherever the solution violates a choice, a binary is added and the
  /// window is solved again. Each solve may stop at the node limit, or at an absolute gap of `tolerance`.
  void solve(const WindowContext& context, Boundary boundary, double tolerance);
  /// If much of the window's gap comes from solves that stopped early, raises the node limit, marks those solves as
  /// needed again, and returns true. It does not solve anything itself.
  [[nodiscard]] bool retry();

  [[nodiscard]] Stages stages() const { return stages_; }
  /// The most branch-and-bound nodes that the next solve may use.
  [[nodiscard]] std::size_t node_limit() const { return node_limit_; }
  /// The best values so far of the variables that belong to the window's stages.
  [[nodiscard]] std::span<const double> values() const { return values_; }
  /// How much this window has raised the lower bound above the relaxation's.
  [[nodiscard]] double bound_gain() const { return bound_gain_; }
  /// This window's part of the gap between the joined solution and the bound.
  [[nodiscard]] double gap() const { return excess_ - bound_gain_; }
  /// Whether the window's solutions have disagreed more with the earlier neighbour than with the later one. If so,
  /// merging with the earlier one should close more of the gap.
  [[nodiscard]] bool prefers_earlier_neighbour() const { return earlier_mismatch_ > later_mismatch_; }
  [[nodiscard]] bool is_infeasible() const { return is_infeasible_; }
  [[nodiscard]] const std::string& error() const { return error_; }
  /// The solver's work so far, in the units of effort_of().
  [[nodiscard]] double effort() const { return effort_; }

 private:
  /// The node limit of a first solve. It is low, because retry() raises it for the few windows that need more.
  static constexpr std::size_t initial_node_limit = 50;
  /// A merged window is about twice as long as its parts, so it gets this multiple of their larger limit.
  static constexpr std::size_t merged_node_factor = 2;

  /// Keeps a solution if it is cheaper than the current one or is proven optimal. For `excess`, see `excess_`.
  void offer(std::vector<double> values, double excess, bool is_optimal);

  Stages stages_;
  Splits splits_;  ///< The disjunctions within choices that binaries enforce so far.
  std::vector<double> values_;
  std::size_t node_limit_ = initial_node_limit;
  double bound_gain_ = 0;
  double excess_ = 0;           ///< The cost of `values_` above this window's part of the relaxation's bound.
  double fixed_solve_gap_ = 0;  ///< The gap at which the last solve with a fixed boundary stopped.
  double free_solve_gap_ = 0;   ///< The gap at which the last solve with a free boundary stopped.
  /// The penalties for leaving the relaxation's values, summed over all solves, on the variables that link this window
  /// to earlier windows and to later ones.
  double earlier_mismatch_ = 0;
  double later_mismatch_ = 0;
  double effort_ = 0;
  bool needs_fixed_solve_ = true;
  bool needs_free_solve_ = true;

  bool is_infeasible_ = false;
  std::string error_;
};

/// Estimates the work of solving a programme of this size, in units of about a microsecond. Decisions use this estimate
/// instead of a clock, so that results are the same on every machine.
[[nodiscard]] double effort_of(std::size_t rows, std::size_t columns, std::size_t nodes);

}  // namespace gridfront::detail
