// Evaluates candidates that come from outside the search loop.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront::detail::python {

struct Evaluations {
  std::vector<double> objectives;  ///< Row by row, in their own units and sense.
  std::vector<double> violations;
};

/// Evaluates each row of `matrix`, in blocks as the search loop does. Integer variables are rounded. A NaN or a value
/// outside its bounds is an InputError, as the kernels rely on the bounds.
///
/// `threads` is 0 for every core. `poll` is called now and then on the calling thread, and may throw to stop the work.
[[nodiscard]] Evaluations evaluate_rows(const Problem& problem, std::span<const double> matrix, std::size_t rows,
                                        std::size_t threads, const std::function<void()>& poll);

}  // namespace gridfront::detail::python
