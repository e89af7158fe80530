#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/exact/cutoff.hpp"
#include "gridfront/framework/exact/relaxation.hpp"
#include "gridfront/framework/linear/excerpt.hpp"

namespace gridfront::detail {

/// What all windows of one solve share.
struct WindowSetting {
  const LinearModel& model;
  const Relaxation& relaxation;
  const Solver& solver;
  Cutoff cutoff;
};

/// Some stages of a model, solved with their choices and integers and apart from the rest.
///
/// A variable that several windows use, such as a level at their border, has a copy in each. The relaxation's prices
/// say what it is worth to each, and its reduced cost is shared out by their rows. The windows' costs then add up to
/// the model's, so with the copies *free* their bounds add up to a bound (Lagrangian decomposition). With the copies
/// *tied* to the relaxation's values, their solutions fit together.
class Window {
 public:
  enum class Ends { tied, free };

  Window(const WindowSetting& setting, Stages stages);
  /// Of two neighbours, starting from what each has found.
  Window(const Window& earlier, const Window& later);

  [[nodiscard]] bool awaits(Ends ends) const { return ends == Ends::tied ? awaits_tied_ : awaits_free_; }
  /// Adds binaries where a solution breaks a choice and solves again, until none does or its nodes are spent.
  /// A solve may end `tolerance` short of its optimum.
  void solve(const WindowSetting& setting, Ends ends, double tolerance);
  /// If much of its gap comes from solves that ended short, allows more nodes and awaits them again.
  [[nodiscard]] bool retry();

  [[nodiscard]] Stages stages() const { return stages_; }
  /// The most that its next solve may use.
  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  /// Of its own variables.
  [[nodiscard]] std::span<const double> values() const { return values_; }
  /// What it has proved of the cost, beyond the relaxation's bound.
  [[nodiscard]] double lift() const { return lift_; }
  /// Its part of the whole gap.
  [[nodiscard]] double gap() const { return excess_ - lift_; }
  /// Whether its solutions strain more against the earlier neighbour than against the later.
  [[nodiscard]] bool leans_back() const { return strain_back_ > strain_ahead_; }
  [[nodiscard]] bool is_infeasible() const { return is_infeasible_; }
  [[nodiscard]] const std::string& error() const { return error_; }
  /// The solver's work so far, in units of about a microsecond that do not depend on the machine.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  void offer(std::vector<double> values, double excess, bool is_optimal);

  Stages stages_;
  Splits splits_;
  std::vector<double> values_;
  std::size_t nodes_ = 50;
  double lift_ = 0;
  double excess_ = 0;      ///< The cost of `values_` beyond the relaxation's bound.
  double tied_slack_ = 0;  ///< How far short of its optimum each solve may have ended.
  double free_slack_ = 0;
  double strain_back_ = 0;
  double strain_ahead_ = 0;
  double effort_ = 0;
  bool awaits_tied_ = true;
  bool awaits_free_ = true;

  bool is_infeasible_ = false;
  std::string error_;
};

/// The effort of solving a programme of that size.
[[nodiscard]] double effort_of(std::size_t rows, std::size_t columns, std::size_t nodes);

}  // namespace gridfront::detail
