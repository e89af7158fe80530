#include "gridfront/framework/pareto/weights.hpp"

#include <algorithm>
#include <numeric>

namespace gridfront::detail {
namespace {

using Shares = std::vector<std::size_t>;

/// Appends to `lattice` every way of dividing `left` parts among the objectives from `first` on.
void add_compositions(Shares& shares, std::size_t first, std::size_t left, std::vector<Shares>& lattice) {
  if (first + 1 == shares.size()) {
    shares[first] = left;
    lattice.push_back(shares);
    return;
  }
  for (shares[first] = 0; shares[first] <= left; ++shares[first])
    add_compositions(shares, first + 1, left - shares[first], lattice);
}

/// Das and Dennis's simplex lattice, in the coarsest division that has at least `count` points.
Eigen::ArrayXXd simplex_lattice(std::size_t count, std::size_t objectives) {
  std::size_t parts = 1;
  for (std::size_t size = objectives; size < count; size = size * (parts + objectives - 1) / parts) ++parts;
  std::vector<Shares> lattice;
  Shares shares(objectives);
  add_compositions(shares, 0, parts, lattice);

  Eigen::ArrayXXd points(lattice.size(), objectives);
  for (Eigen::Index row = 0; row < points.rows(); ++row) {
    for (Eigen::Index column = 0; column < points.cols(); ++column) {
      points(row, column) = static_cast<double>(lattice[row][column]) / static_cast<double>(parts);
    }
  }
  return points;
}

Eigen::ArrayXd squared_distances(const Eigen::ArrayXXd& rows, Eigen::Index from) {
  Eigen::ArrayXd distances = Eigen::ArrayXd::Zero(rows.rows());
  for (const auto column : rows.colwise()) distances += (column - column[from]).square();
  return distances;
}

}  // namespace

// A lattice comes only in certain sizes, so `count` of its points are chosen by farthest-point sampling: each is the
// one farthest from those already chosen.
Eigen::ArrayXXd spread_weights(std::size_t count, std::size_t objectives) {
  const Eigen::ArrayXXd lattice = simplex_lattice(count, objectives);
  Eigen::ArrayXXd weights(count, objectives);
  Eigen::ArrayXd distance_to_chosen = Eigen::ArrayXd::Constant(lattice.rows(), std::numeric_limits<double>::infinity());
  for (auto row : weights.rowwise()) {
    const Eigen::Index farthest = std::ranges::max_element(distance_to_chosen) - distance_to_chosen.begin();
    row = lattice.row(farthest);
    distance_to_chosen = distance_to_chosen.min(squared_distances(lattice, farthest));
  }
  return weights;
}

std::vector<std::vector<std::size_t>> nearest_rows(const Eigen::ArrayXXd& rows, std::size_t count) {
  std::vector<std::vector<std::size_t>> nearest;
  std::vector<std::size_t> order(rows.rows());
  for (Eigen::Index row = 0; row < rows.rows(); ++row) {
    const Eigen::ArrayXd distances = squared_distances(rows, row);
    std::iota(order.begin(), order.end(), std::size_t{0});
    const auto end = order.begin() + static_cast<std::ptrdiff_t>(std::min(count, order.size()));
    std::ranges::partial_sort(order, end, {}, [&](std::size_t other) {
      return std::pair(distances[static_cast<Eigen::Index>(other)], other);
    });
    nearest.emplace_back(order.begin(), end);
  }
  return nearest;
}

}  // namespace gridfront::detail
