// Precomputed inputs to the hourly dispatch of the `expansion` problem, which adds batteries to a distribution network:
// price statistics, the load at risk in a grid outage, the merit order, and ramping limits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gridfront/problems/expansion/distribution_system.hpp"

namespace gridfront::detail::problems::expansion {

/// The dispatch inputs of one scenario. They are the same for all candidate solutions, so they are computed once.
struct DispatchSignals {
  /// What the arbitrage rule, which decides when the batteries buy and sell, sees in one hour. Periods that look ahead
  /// or back wrap around at the ends of the horizon.
  struct Hour {
    double price_rank = 0;       ///< The import price's rank among the six hours on each side, from 0 (lowest) to 1.
    double min_price_ahead = 0;  ///< The lowest import price of the next 24 hours: the cost of recharging.
    double next_shed_kw = 0;     ///< The load that an outage in the next hour would shed without batteries.
    double peak_shed_kw = 0;     ///< The largest load that an outage in one of the next six hours would shed.
  };

  /// An entry of the merit order, which lists the supply options by rising marginal cost. Reducing exports counts as
  /// supply.
  struct Offer {
    enum class Kind : std::uint8_t { exports, source, imports, generator };
    Kind kind = Kind::source;
    std::uint16_t index = 0;  ///< Which renewable source or generator.
  };

  std::vector<Hour> hours;
  double price_stddev = 0;    ///< The import price's standard deviation.
  std::vector<Offer> offers;  ///< The merit orders of all hours, one after another.

  /// For each generator and hour, the highest output from which the generator can still ramp down to what the network
  /// can absorb in later hours.
  std::vector<std::vector<double>> ceilings_kw;

  DispatchSignals(const DistributionSystem& system, const NetworkScenario& scenario);

  /// Fills in next_shed_kw and peak_shed_kw, given the load that an outage in each hour would shed without batteries.
  void set_outage_shedding(std::span<const double> shed_kw);

  /// One hour's part of `offers`, the cheapest first.
  [[nodiscard]] std::span<const Offer> merit_order(std::size_t step) const {
    const std::size_t count = offers.size() / hours.size();
    return std::span(offers).subspan(step * count, count);
  }
};

}  // namespace gridfront::detail::problems::expansion
