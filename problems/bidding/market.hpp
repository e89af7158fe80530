#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/components/renewables.hpp"
#include "gridfront/problems/components/storage.hpp"
#include "gridfront/problems/repair/plan.hpp"
#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront::detail::problems::bidding {

/// A storage unit with what it costs to run.
struct MarketStore {
  struct ModeCost {
    double per_hour = 0;
    double per_kwh = 0;
  };

  StorageUnit unit;
  ModeCost charging;
  ModeCost discharging;
  double quick_start_kw = 0;

  /// Its mode is then decided the day before, and it offers reserve.
  [[nodiscard]] bool is_pumped() const { return std::holds_alternative<PumpedStorage>(unit.design); }
};

/// The prices and the renewable output in one scenario. Every series has a value a step.
struct MarketScenario : ScenarioInfo {
  std::vector<double> price;
  std::vector<double> spinning_price;
  std::vector<double> non_spinning_price;
  std::vector<Renewable> sources;
};

/// Plants that bid and settle together.
struct Bidder {
  std::string name;
  std::vector<std::size_t> sources;
  std::vector<MarketStore> stores;
  Fleet fleet;  ///< The same stores, as repair sees them.
  RepairPlans plans;
  Range bid_kw;
  std::vector<std::vector<double>> renewable_kw;  ///< In each scenario.
};

enum class Imbalance { two_price, published };

/// A day-ahead market for energy and reserve, and those who bid in it.
struct Market {
  Horizon horizon;
  Imbalance imbalance = Imbalance::two_price;
  double beta = 0;
  double tail = 1;  ///< The share of the probability whose mean profit is the CVaR.
  std::vector<MarketScenario> scenarios;
  std::vector<Bidder> bidders;

  [[nodiscard]] std::vector<double> probabilities() const;
  /// Of any series that each scenario has.
  [[nodiscard]] std::vector<double> mean_of(std::vector<double> MarketScenario::*series) const;
};

/// Under the published rule, the most that the square of bid over delivery counts for, as it is infinite without
/// delivery.
inline constexpr double most_squared_ratio = 100;

[[nodiscard]] std::vector<Option> market_keys();
[[nodiscard]] MarketScenario read_market_scenario(const Config& problem, const ScenarioInfo& scenario,
                                                  SeriesReader& reader);
[[nodiscard]] Market read_market(const Config& problem, std::vector<ScenarioSeries>& scenarios);

}  // namespace gridfront::detail::problems::bidding
