// The interface to a linear and mixed-integer solver. A plugin adds one with Registry::add_solver().
#pragma once

#include <chrono>
#include <cstddef>
#include <limits>
#include <stop_token>
#include <string>
#include <vector>

#include "gridfront/framework/linear/program.hpp"

namespace gridfront {

using Deadline = std::chrono::steady_clock::time_point;

/// When a solver may return before it has proved the optimum.
struct SolveLimits {
  Deadline deadline = Deadline::max();
  /// The most branch-and-bound nodes. Unlike the deadline, this limit gives the same result on every machine.
  std::size_t nodes = std::numeric_limits<std::size_t>::max();
  double gap = 0;  ///< The solver may stop once its best cost is within this absolute distance of its bound.
  std::stop_token stop_token = {};

  /// Whether the deadline has passed or the user has asked to stop. A solver should check this regularly.
  [[nodiscard]] bool should_stop() const {
    return stop_token.stop_requested() || std::chrono::steady_clock::now() >= deadline;
  }
};

/// What a solver found for one programme.
struct SolveResult {
  enum class Status {
    solved,      ///< The solution is proven optimal.
    stopped,     ///< One of the SolveLimits ended the solve.
    infeasible,  ///< The programme is proven to have no solution.
    failed       ///< See `error`.
  };

  Status status = Status::failed;
  std::vector<double> values = {};  ///< The best solution found, with a value for each column. Empty if there is none.
  std::vector<double> prices = {};  ///< The dual value of each row. Empty for a programme with integers.
  double bound = -std::numeric_limits<double>::infinity();  ///< A proven lower bound on the cost.
  std::size_t nodes = 0;                                    ///< The branch-and-bound nodes that were used.
  std::string error = {};                                   ///< Why the solve failed.
};

/// A solver of linear and mixed-integer programmes. solve() may be called from several threads at once. It must give
/// the same result for the same programme unless it is stopped, and it must neither print nor end the process.
class Solver {
 public:
  virtual ~Solver() = default;

  [[nodiscard]] virtual SolveResult solve(const Program& program, const SolveLimits& limits) const = 0;
};

// Names from release 1.0.

using Answer = SolveResult;

/// Whether the deadline has passed. On a thread that is within Solver::solve(), it is also true once that solve has
/// been asked to stop. SolveLimits::should_stop() does the same on any thread.
[[nodiscard]] bool has_passed(Deadline deadline);

}  // namespace gridfront
