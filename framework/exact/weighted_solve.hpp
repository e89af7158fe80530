#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/exact/bound_front.hpp"
#include "gridfront/framework/exact/cutoff.hpp"
#include "gridfront/framework/exact/refinement.hpp"
#include "gridfront/framework/exact/solvable.hpp"

namespace gridfront::detail {

/// A feasible solution, as the problem itself scores it.
struct Incumbent {
  Costs costs;
  std::vector<double> variables;
  std::vector<double> values = {};  ///< Those of the equations that it was made from, if it was.
};

using IncumbentPtr = std::shared_ptr<const Incumbent>;

/// What all solves of a baseline share.
struct ExactTask {
  const ExactModel& model;
  const Problem& problem;  ///< In the form whose variables the model realises.
  const Solver* solver;    ///< Null for a model that minimises by itself.
  Cutoff cutoff;

  /// Both give null if the problem finds the solution infeasible.
  [[nodiscard]] IncumbentPtr evaluate(std::vector<double> variables, std::vector<double> values = {}) const;
  [[nodiscard]] IncumbentPtr realise(std::vector<double> values) const;
};

[[nodiscard]] double weighted_cost(const Costs& weights, const Costs& costs);

/// Minimises one weighted sum of the costs, a step at a time. After any step it has a proven bound, and the best
/// solution so far.
class WeightedSolve {
 public:
  enum class State { open, finished, infeasible, failed };

  /// `guess` is about what the costs will be; a ratio is made linear there. `start` may be null.
  WeightedSolve(const ExactTask& task, Costs weights, Costs guess, IncumbentPtr start);

  /// The first step solves the relaxation, and each later one is a pass of its refinement.
  /// A large model that stays whole may stop once its gap is `enough`.
  void advance(double enough = 0);

  /// Takes it as the incumbent if it is no worse.
  void offer(const IncumbentPtr& found);

  [[nodiscard]] State state() const { return state_; }
  [[nodiscard]] const std::string& error() const { return error_; }
  [[nodiscard]] const Costs& weights() const { return weights_; }
  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }
  [[nodiscard]] const IncumbentPtr& incumbent() const { return incumbent_; }
  /// The costs at the relaxation's optimum; empty until that is solved.
  [[nodiscard]] const Costs& relaxed_costs() const { return relaxed_costs_; }
  /// By how much the weighted cost could still fall.
  [[nodiscard]] double gap() const;
  [[nodiscard]] double effort_after_next_step() const;

 private:
  [[nodiscard]] bool is_relaxed() const { return relaxation_ && relaxation_->is_solved(); }
  void relax_until_settled();
  [[nodiscard]] bool turn_tangents();
  [[nodiscard]] const Expression& numerator_of(std::size_t objective) const;
  void relax();
  void solve_with_integers_held(const Expression& cost);
  void refine(double enough);

  void end_as(State state, std::string error = "");
  [[nodiscard]] bool ratios_differ(const Costs& costs, double tolerance) const;

  const ExactTask& task_;
  Costs weights_;
  Costs pivots_;
  std::vector<double> denominators_;
  std::map<std::size_t, Expression> tangents_;  ///< By objective, in place of its numerator.
  std::unique_ptr<Relaxation> relaxation_;
  std::optional<Refinement> refinement_;
  std::vector<Cut> cuts_;
  IncumbentPtr incumbent_;
  Costs relaxed_costs_;
  State state_ = State::open;
  std::string error_;
  double earlier_effort_ = 0;
};

}  // namespace gridfront::detail
