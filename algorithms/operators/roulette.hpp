#pragma once

#include <cstddef>
#include <vector>

namespace gridfront::detail::algorithms {

/// Draws indices in proportion to their weights, in constant time (Walker's alias method).
class Roulette {
 public:
  Roulette() = default;
  /// The weights are finite and not negative, and at least one is positive.
  explicit Roulette(std::vector<double> weights);

  /// The index for a uniform draw below 1.
  [[nodiscard]] std::size_t pick(double draw) const {
    const double position = draw * static_cast<double>(kept_.size());
    const auto column = static_cast<std::size_t>(position);
    return position - static_cast<double>(column) < kept_[column] ? column : alias_[column];
  }

 private:
  std::vector<double> kept_;        ///< The share of each column that is its own.
  std::vector<std::size_t> alias_;  ///< Who has the rest.
};

}  // namespace gridfront::detail::algorithms
