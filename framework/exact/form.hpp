#pragma once

#include <memory>
#include <stdexcept>

#include "gridfront/framework/capabilities.hpp"
#include "gridfront/framework/exact/solvable.hpp"

namespace gridfront::detail {

/// The problem's exact model. Throws std::invalid_argument if it does not offer one.
[[nodiscard]] inline const Solvable& solvable_of(const Problem& problem) {
  if (const auto* solvable = find_capability<Solvable>(problem)) return *solvable;
  throw std::invalid_argument("the problem has no exact model");
}

/// The problem whose variables exact solutions have: its exact_form(), or else itself, which must then outlive the
/// result.
[[nodiscard]] inline std::shared_ptr<const Problem> exact_form_of(const Problem& problem) {
  const auto* solvable = find_capability<Solvable>(problem);
  if (std::shared_ptr<const Problem> form = solvable != nullptr ? solvable->exact_form() : nullptr) return form;
  return {std::shared_ptr<const Problem>(), &problem};
}

}  // namespace gridfront::detail
