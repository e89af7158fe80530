#pragma once

#include <chrono>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "gridfront/framework/linear/program.hpp"

namespace gridfront {

using Deadline = std::chrono::steady_clock::time_point;

/// A request to stop, such as Ctrl-C, ends every deadline.
[[nodiscard]] bool has_passed(Deadline deadline);

struct SolveLimits {
  Deadline deadline = Deadline::max();
  std::size_t nodes = std::numeric_limits<std::size_t>::max();  ///< Unlike the deadline, this stops repeatably.
  double gap = 0;  ///< A search may end once its best cost is within this of its bound.
};

struct Answer {
  enum class Status {
    solved,      ///< To its optimum.
    stopped,     ///< By one of the limits.
    infeasible,  ///< Proven so.
    failed
  };

  Status status = Status::failed;
  std::vector<double> values = {};  ///< The best solution found, by column; empty if there is none.
  std::vector<double> prices = {};  ///< For a programme without integers, the rows' duals; otherwise empty.
  double bound = -std::numeric_limits<double>::infinity();  ///< No solution costs less.
  std::size_t nodes = 0;
  std::string error = {};  ///< Why it failed.
};

/// Solves programmes. It may be called from several threads at once, and gives the same answer to the same programme
/// unless the deadline stops it. It must not print, or end the process.
class Solver {
 public:
  virtual ~Solver() = default;

  [[nodiscard]] virtual Answer solve(const Program& program, const SolveLimits& limits) const = 0;
};

}  // namespace gridfront
