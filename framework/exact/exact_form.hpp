// Access to a problem's Solvable capability, by which it offers a mixed-integer linear model of itself. The exact
// baseline (see baseline.hpp) solves that model to get a reference for the metaheuristics.
#pragma once

#include <memory>
#include <stdexcept>

#include "gridfront/framework/capabilities.hpp"
#include "gridfront/framework/exact/solvable.hpp"

namespace gridfront::detail {

/// Returns the problem's Solvable capability. Throws std::invalid_argument if it has none.
[[nodiscard]] inline const Solvable& solvable_of(const Problem& problem) {
  if (const auto* solvable = find_capability<Solvable>(problem)) return *solvable;
  throw std::invalid_argument("the problem has no exact model");
}

/// Returns the problem in the encoding (the choice of decision variables) that exact solutions use, such as hourly
/// powers in place of a policy's parameters. That is Solvable::exact_form() if the problem has one. Otherwise it is a
/// non-owning pointer to `problem`, which must then outlive the result.
[[nodiscard]] inline std::shared_ptr<const Problem> exact_form_of(const Problem& problem) {
  const auto* solvable = find_capability<Solvable>(problem);
  if (std::shared_ptr<const Problem> form = solvable != nullptr ? solvable->exact_form() : nullptr) return form;
  // The aliasing constructor, given an empty owner, makes a pointer that deletes nothing.
  return {std::shared_ptr<const Problem>(), &problem};
}

}  // namespace gridfront::detail
