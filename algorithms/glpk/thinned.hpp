#pragma once

#include <optional>

#include "gridfront/framework/linear/program.hpp"

namespace gridfront::detail::glpk {

/// The same programme, with each column that is in many rows cut into a chain of equal copies. The interior point
/// method factorises a matrix that is dense wherever rows share a column, so one size that is in every step would fill
/// it. The copies and the rows that tie them come after the programme's own. None if there are too many such columns
/// for that to help.
[[nodiscard]] std::optional<Program> thinned(const Program& program);

}  // namespace gridfront::detail::glpk
