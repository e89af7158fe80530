// Roulette-wheel (fitness-proportionate) selection, with which the multi-verse optimiser (momvo.hpp) picks solutions.
#pragma once

#include <cstddef>
#include <vector>

namespace gridfront::detail::algorithms {

/// Draws indices in proportion to their weights, in constant time (Walker's alias method).
class Roulette {
 public:
  Roulette() = default;
  /// The weights must be finite and not negative, and at least one must be positive.
  explicit Roulette(std::vector<double> weights);

  /// Returns the index that a uniform random number in [0, 1) selects.
  [[nodiscard]] std::size_t pick(double draw) const {
    // The whole part of `position` picks a column, and its fraction picks one of that column's two indices.
    const double position = draw * static_cast<double>(thresholds_.size());
    const auto column = static_cast<std::size_t>(position);
    return position - static_cast<double>(column) < thresholds_[column] ? column : alias_[column];
  }

 private:
  // The table has an equally likely column for each index.
  std::vector<double> thresholds_;  ///< The probability that a column gives its own index.
  std::vector<std::size_t> alias_;  ///< The index that it gives otherwise.
};

}  // namespace gridfront::detail::algorithms
