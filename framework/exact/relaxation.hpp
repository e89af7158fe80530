#pragma once

#include <vector>

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/linear/solver.hpp"

namespace gridfront {

/// A model solved without its choices and its integers.
struct Relaxation {
  std::vector<double> costs;  ///< By variable of the model.
  Answer answer;              ///< With values by variable too. Its bound is finite even if it is not solved.
  std::vector<double> reduced_costs;
  double least_cost = 0;  ///< By the variables' bounds alone, which rounding cannot loosen.

  Relaxation(const LinearModel& model, const Expression& cost, const Solver& solver, Deadline deadline);
  /// By the model's own `minimise`, which gives no prices.
  Relaxation(const ExactModel& model, const Expression& cost, Deadline deadline);

  [[nodiscard]] bool is_solved() const { return answer.status == Answer::Status::solved; }

 private:
  /// Not solved yet.
  Relaxation(const LinearModel& model, const Expression& cost);
};

}  // namespace gridfront
