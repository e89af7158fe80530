#pragma once

#include <string>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront::detail {

enum class ModelFormat {
  lp,  ///< CPLEX's.
  mps  ///< Free MPS. It cannot say "maximise" to every solver, so such an objective is negated and minimised.
};

/// The whole model, with a binary for every split of every choice, as other solvers read it. A name becomes
/// "label.stage", with anything but letters and digits as underscores.
[[nodiscard]] std::string export_model(const LinearModel& model, const Objective& objective, const Expression& formula,
                                       ModelFormat format);

}  // namespace gridfront::detail
