// Weight vectors that decompose a multi-objective problem into single-objective ones, as in MOEA/D and the weighted-sum
// method.
#pragma once

#include <cstddef>
#include <vector>

#include <Eigen/Core>

namespace gridfront::detail {

/// Returns `count` weight vectors, one in each row, spread evenly over the unit simplex (each sums to 1). They include
/// the vector for each objective alone, as far as `count` allows.
[[nodiscard]] Eigen::ArrayXXd spread_weights(std::size_t count, std::size_t objectives);

/// For each row, the indices of the `count` rows nearest to it in Euclidean distance, starting with the row itself.
[[nodiscard]] std::vector<std::vector<std::size_t>> nearest_rows(const Eigen::ArrayXXd& rows, std::size_t count);

}  // namespace gridfront::detail
