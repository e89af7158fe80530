// The input data of the day-ahead bidding problem (market rules, scenarios and plants), and the functions that read it
// from the configuration.
#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/components/renewables.hpp"
#include "gridfront/problems/components/storage.hpp"
#include "gridfront/problems/repair/plan.hpp"
#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront::detail::problems::bidding {

/// A battery or a pumped-storage unit, with its operating costs.
struct MarketStore {
  /// The cost of running in one mode: for each hour in that mode, and for each kWh drawn or delivered.
  struct ModeCost {
    double per_hour = 0;
    double per_kwh = 0;
  };

  StorageUnit unit;
  ModeCost charging;
  ModeCost discharging;
  double quick_start_kw = 0;  ///< The non-spinning reserve that a pumped unit provides while it is off.

  /// Unlike a battery, a pumped unit offers reserve, and its mode (pump, generate or off) is fixed the day before.
  [[nodiscard]] bool is_pumped() const { return std::holds_alternative<PumpedStorage>(unit.design); }
};

/// The prices and the renewable output in one scenario. Each series has one value per time step.
struct MarketScenario : ScenarioInfo {
  std::vector<double> price;           ///< Of energy, per kWh.
  std::vector<double> spinning_price;  ///< Per kW of reserve held for an hour, as is `non_spinning_price`.
  std::vector<double> non_spinning_price;
  std::vector<Renewable> sources;
};

/// A group of plants that makes one bid, and whose deviations from that bid are settled together.
struct Bidder {
  std::string name;
  std::vector<std::size_t> sources;  ///< Indices into MarketScenario::sources.
  std::vector<MarketStore> stores;
  /// `stores` as input to repair, the step that turns the powers that a candidate requests into feasible ones.
  Fleet fleet;
  /// The limits on powers and stored energy that repair enforces, computed once from `fleet`.
  RepairPlans plans;
  Range bid_kw;                                   ///< The limits of the energy bid; a negative bid is a purchase.
  std::vector<std::vector<double>> renewable_kw;  ///< The total of `sources`, by scenario and then by step.
};

/// How a difference between the bid and the delivery is settled.
/// - `two_price`: a shortfall costs (1 + beta) * price, and a surplus earns (1 - beta) * price.
/// - `published`: the cost is (1 - beta + (1 + beta) (bid / delivered)^2) * price * (bid - delivered), as in
///   Parastegari and others (2013).
enum class Imbalance { two_price, published };

/// A day-ahead market for energy and reserve, with its scenarios and its bidders.
struct Market {
  Horizon horizon;
  Imbalance imbalance = Imbalance::two_price;
  double beta = 0;  ///< The imbalance penalty, as a share of the price.
  double tail = 1;  ///< The conditional value at risk is the mean profit over this worst share of the probability.
  std::vector<MarketScenario> scenarios;
  std::vector<Bidder> bidders;

  /// The probability of each scenario.
  [[nodiscard]] std::vector<double> probabilities() const;
  /// The expected value of one of the price series in each step.
  [[nodiscard]] std::vector<double> mean_of(std::vector<double> MarketScenario::*series) const;
};

/// The cap on (bid / delivered)^2 in Imbalance::published, which would otherwise be infinite when nothing is delivered.
inline constexpr double max_squared_ratio = 100;

/// Declares the configuration keys of the prices, the plants, the bidders and the market rules.
[[nodiscard]] std::vector<Option> market_keys();
/// Reads one scenario's series, and caps each renewable output at its installed power. Throws InputError if a price is
/// negative.
[[nodiscard]] MarketScenario read_market_scenario(const Config& problem, const ScenarioInfo& scenario,
                                                  SeriesReader& reader);
/// Reads the market's rules and its bidders from the configuration, and the series of each of `scenarios`.
[[nodiscard]] Market read_market(const Config& problem, std::vector<ScenarioSeries>& scenarios);

}  // namespace gridfront::detail::problems::bidding
