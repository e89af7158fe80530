#pragma once

#include <optional>
#include <string>

#include "gridfront/framework/problem.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {

/// What doing nothing, or building nothing, gives.
struct Idle {
  std::optional<Costs> costs = {};
  std::string why_not = {};  ///< If it is not feasible.
};

/// Empty for null, and for a problem that has no such thing.
[[nodiscard]] Idle idle_in(const Problem* problem);

}  // namespace gridfront::detail::experiments
