#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/dispatch/objectives.hpp"
#include "gridfront/problems/dispatch/tally.hpp"

namespace gridfront::detail::problems::dispatch {

/// The prices by which a polish judges its moves. An objective that has gained more than the others is given less
/// weight, so a solution heads straight for the front. Fixed weights would drive all solutions to its few corners.
class Aim {
 public:
  /// See LocalSearchRequest for the weights.
  Aim(const std::vector<Goal>& goals, std::span<const double> weights, const Scores& before, std::size_t steps);

  [[nodiscard]] double price_of(const Tally& tally) const { return tally.priced_at(prices_); }

  /// So far, as a sum of shares of the objectives' ranges.
  [[nodiscard]] double gain() const;

  /// Tells it of a move that was made.
  void note(const Tally& change);

 private:
  void set_prices();

  double halving_gain_;           ///< The lead over the others that halves an objective's weight.
  std::vector<Tally> gradients_;  ///< Of each cost that counts, over its range.
  Tally changes_;
  Tally priced_changes_;  ///< As they were when the prices were set.
  Tally prices_;
};

}  // namespace gridfront::detail::problems::dispatch
