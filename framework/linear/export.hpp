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

/// Returns the file's text. `formula` is the objective function, and `objective` gives its name and whether it is
/// maximised. All the model's choices (either-or rules) are written out with binaries. Rows and columns are named
/// "label.stage". The label is the name that the model was given, with an underscore for each character that is not a
/// letter or digit, and the stage is a number that usually counts time steps.
[[nodiscard]] std::string export_model(const LinearModel& model, const Objective& objective, const Expression& formula,
                                       ModelFormat format);

}  // namespace gridfront::detail
