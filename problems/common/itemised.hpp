#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// The capability of a problem to break a solution's objectives down, and to test it on other data.
class Itemised {
 public:
  struct Item {
    std::string name;
    double weight = 0;               ///< A season's hours, or a scenario's probability.
    std::vector<double> objectives;  ///< In their own sense.
    bool is_feasible = true;
  };

  virtual ~Itemised() = default;

  /// Each season and then "all", as means over any scenarios. None for a horizon within one season.
  [[nodiscard]] virtual std::vector<Item> by_season(std::span<const double> variables) const = 0;
  /// None without scenarios.
  [[nodiscard]] virtual std::vector<Item> by_scenario(std::span<const double> variables) const = 0;
  /// The same problem on scenarios that no search sees; null without any.
  [[nodiscard]] virtual const Problem* unseen() const = 0;
};

}  // namespace gridfront
