// Problems and algorithms that handle a whole generation in one call, on the thread that called optimize() or
// run_study(). They suit code that is vectorised over a generation or is not thread-safe, such as an interpreter.
#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "gridfront/framework/algorithm.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// A problem whose evaluate() gets all candidates of a generation at once. All of its methods, and the factory that
/// makes it, are called on the calling thread only. A study of such a problem therefore uses one thread.
class BatchProblem : public Problem {
 protected:
  using Problem::Problem;
};

/// An algorithm that writes all candidates of a generation at once. All of its methods, and the factory that makes it,
/// are called on the calling thread only. A study with such an algorithm therefore does one run at a time, and uses the
/// other threads to evaluate that run's candidates.
class BatchAlgorithm : public Algorithm {
 public:
  /// Writes one generation. `candidates` has batch_size() rows, or fewer where the budget ends, and each row has one
  /// element for each variable. `progress` is the share of the run's evaluation budget that has been spent. The search
  /// loop then moves the variables into their bounds and rounds the integer ones.
  virtual void ask_batch(double progress, RandomStream& random, std::span<const std::span<double>> candidates) = 0;

 private:
  void ask(const AskContext& /*context*/, RandomStream& /*random*/, std::span<double> /*variables*/) final {
    throw std::logic_error("a BatchAlgorithm is asked through ask_batch()");
  }
};

}  // namespace gridfront
