#pragma once

#include <cstddef>
#include <vector>

#include <Eigen/Core>

namespace gridfront::detail {

/// `count` rows of weights that sum to 1, spread evenly, with a row for each objective alone as far as they go.
[[nodiscard]] Eigen::ArrayXXd spread_weights(std::size_t count, std::size_t objectives);

/// For each row, the `count` rows nearest to it, itself first.
[[nodiscard]] std::vector<std::vector<std::size_t>> nearest_rows(const Eigen::ArrayXXd& rows, std::size_t count);

}  // namespace gridfront::detail
