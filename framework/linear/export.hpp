// Writes a LinearModel in the standard LP and MPS file formats, so that other solvers can read it.
#pragma once

#include <string>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront::detail {

enum class ModelFormat {
  lp,  ///< The CPLEX LP format.
  mps  ///< Free MPS. It has no portable way to maximise, so a maximised objective is negated and minimised.
};

/// Returns the file's text, with `formula` as the objective function. All the model's choices (either-or rules) are
/// written out with binaries. Rows and columns are named "label.stage", with an underscore for each character of the
/// label that is not a letter or digit.
[[nodiscard]] std::string export_model(const LinearModel& model, const Objective& objective, const Expression& formula,
                                       ModelFormat format);

}  // namespace gridfront::detail
