// Evaluates the do-nothing alternative, against which the report states a solution's gain. For a sizing problem, doing
// nothing means building nothing. For an operating problem, it means leaving the storage idle.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gridfront/experiments/analysis/warnings.hpp"
#include "gridfront/framework/problem.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {

/// The outcome of doing nothing.
struct DoNothingResult {
  std::optional<Costs> costs = {};  ///< The objectives, with the maximised ones negated. Empty if infeasible.
  std::string infeasibility = {};   ///< The first constraint that doing nothing violates, if any.
};

/// Both members of the result are empty if `problem` is null or has no do-nothing alternative, or if one of its methods
/// fails. That adds an error about `subject` to `warnings`.
[[nodiscard]] DoNothingResult evaluate_do_nothing(const Problem* problem, std::string_view subject, Warnings& warnings);

}  // namespace gridfront::detail::experiments
