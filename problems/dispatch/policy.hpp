#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/dispatch/outlook.hpp"

namespace gridfront::detail::problems::dispatch {

/// How one store values the energy that it holds. A kWh delivered is worth `value` when the level is at `pivot`, and
/// less by `slope` for each unit of level above it:
///
///     value = mean price + worth + the sum of each worth_by_... times its outlook
///     pivot = level + the sum of each level_by_... times its outlook
///     slope = slope + slope_by_spread times the price spread
///
/// So each price has a level at which trading stops paying, and the store heads for that level. This is the form of
/// the optimal rule, and unlike a threshold on price alone it does not overshoot when a tariff repeats a price.
/// Prices are in units of the price scale, and levels in shares of the store's span.
struct Rule {
  enum Term : std::size_t {
    premium,         ///< Added to the import price. It is what moves a solution along the front.
    premium_by_co2,  ///< Makes the premium follow the grid's emissions.
    worth,
    worth_by_co2,
    worth_by_near_price,
    worth_by_far_price,
    worth_by_spread,
    level,
    level_by_near_net_load,
    level_by_far_net_load,
    level_by_reserve,
    level_by_price_rank,
    slope,
    slope_by_spread,
    margin,            ///< What a trade must gain, per kWh.
    pulse_efficiency,  ///< The share of the price that a pulse is reckoned to earn.
    pulse_limit,       ///< The share of the way from the rating to the most.
    persistence,       ///< Level by which the pivot moves to keep a running unit running.
    term_count
  };

  std::array<float, term_count> terms{};
};

/// The compact encoding: a Rule for each store, from genes that are scaled by the plant's own prices and sizes.
class Policy {
 public:
  /// With `model`, genes mean the same as they do there, whatever this plant's prices.
  Policy(const Plant& plant, const Fleet& fleet, const Policy* model = nullptr);

  [[nodiscard]] std::vector<Variable> variables() const;
  [[nodiscard]] Rule decode(std::span<const double> genes, std::size_t store) const;
  [[nodiscard]] const Outlook& outlook(std::size_t step) const { return outlooks_[step]; }
  [[nodiscard]] bool follows_carbon() const { return follows_carbon_; }

 private:
  /// Where one store's genes are.
  struct Layout {
    std::string store;
    std::size_t first = 0;
    std::vector<std::size_t> kinds = {};  ///< Of those that can matter to it.
  };

  std::vector<Layout> layouts_;
  bool follows_carbon_;
  double price_scale_ = 1;
  double overwhelming_premium_ = 8;  ///< Enough to outweigh the prices and any storage losses.
  std::vector<Outlook> outlooks_;
};

}  // namespace gridfront::detail::problems::dispatch
