#pragma once

#include <memory>

#include "gridfront/framework/exact/solvable.hpp"

namespace gridfront {

/// The problem whose variables exact solutions have: its exact_form(), or else itself, which must then outlive the
/// result.
[[nodiscard]] inline std::shared_ptr<const Problem> exact_form_of(const Problem& problem) {
  const auto* solvable = dynamic_cast<const Solvable*>(&problem);
  if (std::shared_ptr<const Problem> form = solvable != nullptr ? solvable->exact_form() : nullptr) return form;
  return {std::shared_ptr<const Problem>(), &problem};
}

}  // namespace gridfront
