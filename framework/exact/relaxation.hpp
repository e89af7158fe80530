#pragma once

#include <vector>

#include "gridfront/framework/exact/cutoff.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// A model solved without its choices and its integers.
struct Relaxation {
  std::vector<double> costs;  ///< By variable of the model.
  SolveResult answer;         ///< With values by variable too. Its bound is finite even if it is not solved.
  std::vector<double> reduced_costs;
  double least_cost = 0;  ///< By the variables' bounds alone, which rounding cannot loosen.

  Relaxation(const LinearModel& model, const Expression& cost, const Solver& solver, const Cutoff& cutoff);
  /// By the model's own `minimise`, which gives no prices.
  Relaxation(const ExactModel& model, const Expression& cost, const Cutoff& cutoff);

  [[nodiscard]] bool is_solved() const { return answer.status == SolveResult::Status::solved; }

 private:
  /// Not solved yet.
  Relaxation(const LinearModel& model, const Expression& cost);
};

}  // namespace gridfront::detail
