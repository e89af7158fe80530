// Problems and algorithms that are written in Python, as types of the library.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gridfront/gridfront.hpp"

#include "common.hpp"

namespace gridfront::detail::python {

/// `evaluate` takes a matrix with a row for each candidate, and returns a matrix of objectives and a vector of
/// violations. Throws InputError for bounds that admit no value.
[[nodiscard]] std::unique_ptr<Problem> make_python_problem(std::vector<Variable> variables,
                                                           std::vector<Objective> objectives, SharedObject evaluate);

}  // namespace gridfront::detail::python
