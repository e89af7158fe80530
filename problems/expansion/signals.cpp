#include "gridfront/problems/expansion/signals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace gridfront::detail::problems::expansion {
namespace {

/// A price is ranked among this many hours on each side. The window of half a day is short enough to rank a morning and
/// an evening peak separately.
constexpr std::size_t rank_window_hours = 6;
/// Each of the 2 * rank_window_hours neighbours scores 2 if it is cheaper and 1 if it is equal; this is the top score.
constexpr double max_rank_score = 4 * rank_window_hours;
/// Energy that is sold is assumed to be bought back within one daily price cycle.
constexpr std::size_t recharge_window_hours = 24;
/// How far the outage reserve looks ahead. It is a heuristic, and must leave a battery time to charge beforehand.
constexpr std::size_t outage_window_hours = 6;

/// Computes the price statistics of one hour. Windows wrap around at the ends of the horizon.
DispatchSignals::Hour price_signals(const std::vector<double>& prices, std::size_t step) {
  const std::size_t steps = prices.size();
  DispatchSignals::Hour hour{0, prices[(step + 1) % steps]};
  for (std::size_t distance = 1; distance <= rank_window_hours; ++distance) {
    for (const double other :
         {prices[(step + distance) % steps], prices[(step + rank_window_hours * steps - distance) % steps]})
      hour.price_rank +=
          (static_cast<double>(other < prices[step]) + static_cast<double>(other <= prices[step])) / max_rank_score;
  }
  for (std::size_t ahead = 1; ahead <= recharge_window_hours; ++ahead)
    hour.min_price_ahead = std::min(hour.min_price_ahead, prices[(step + ahead) % steps]);
  return hour;
}

/// For each bus, the largest injection there that the loads and exports could absorb within the line limits.
std::vector<double> absorbable_kw(const Network& network, const NetworkScenario& scenario, std::size_t step) {
  const std::vector<Network::Bus>& buses = network.buses;
  std::vector<double> capacity_kw(buses.size());
  capacity_kw[0] = scenario.max_export_kw(step);
  for (const NetworkScenario::Load& load : scenario.loads) capacity_kw[load.bus] += load.power_kw[step];
  for (std::size_t bus = buses.size(); --bus > 0;)
    capacity_kw[buses[bus].parent] += std::min(capacity_kw[bus], buses[bus].limit_kw);
  for (std::size_t bus = 1; bus < buses.size(); ++bus)
    capacity_kw[bus] +=
        std::min(buses[bus].limit_kw, capacity_kw[buses[bus].parent] - std::min(capacity_kw[bus], buses[bus].limit_kw));
  return capacity_kw;
}

/// Computes DispatchSignals::ceilings_kw, backwards in time. The ramp-limited generators share what the network can
/// absorb in proportion to their ratings.
std::vector<std::vector<double>> ramp_ceilings_kw(const DistributionSystem& system, const NetworkScenario& scenario) {
  double ramp_limited_kw = 0;
  std::vector<std::vector<double>> ceilings_kw;
  for (const Generator& generator : system.generators) {
    ramp_limited_kw += generator.is_ramp_limited() ? generator.max_kw : 0;
    ceilings_kw.emplace_back(scenario.horizon.steps, generator.max_kw);
  }
  for (std::size_t step = scenario.horizon.steps; ramp_limited_kw > 0 && --step > 0;) {
    const std::vector<double> absorbable = absorbable_kw(system.network, scenario, step);
    for (std::size_t i = 0; i < ceilings_kw.size(); ++i) {
      const Generator& unit = system.generators[i];
      ceilings_kw[i][step - 1] =
          std::min(ceilings_kw[i][step], absorbable[unit.bus] * unit.max_kw / ramp_limited_kw) + unit.ramp_kw;
    }
  }
  return ceilings_kw;
}

}  // namespace

DispatchSignals::DispatchSignals(const DistributionSystem& system, const NetworkScenario& scenario)
    : ceilings_kw(ramp_ceilings_kw(system, scenario)) {
  using Kind = Offer::Kind;
  const std::vector<double>& prices = scenario.grid.import_price;
  const auto count = static_cast<double>(prices.size());
  const double mean = std::accumulate(prices.begin(), prices.end(), 0.0) / count;
  for (std::size_t step = 0; step < prices.size(); ++step) {
    hours.push_back(price_signals(prices, step));
    price_stddev += (prices[step] - mean) * (prices[step] - mean) / count;
    // Reducing exports acts as a supply whose cost is the export price.
    std::vector<std::tuple<double, Kind, std::size_t>> costs = {{scenario.grid.export_price[step], Kind::exports, 0},
                                                                {prices[step], Kind::imports, 0}};
    for (std::size_t i = 0; i < scenario.sources.size(); ++i) costs.emplace_back(0, Kind::source, i);
    for (std::size_t i = 0; i < system.generators.size(); ++i)
      costs.emplace_back(system.generators[i].cost_per_kwh, Kind::generator, i);
    std::ranges::sort(costs);
    for (const auto& [cost, kind, index] : costs) offers.push_back({kind, static_cast<std::uint16_t>(index)});
  }
  price_stddev = std::sqrt(price_stddev);
}

void DispatchSignals::set_outage_shedding(std::span<const double> shed_kw) {
  for (std::size_t step = 0; step < hours.size(); ++step) {
    Hour& hour = hours[step];
    hour.next_shed_kw = shed_kw[(step + 1) % hours.size()];
    for (std::size_t ahead = 1; ahead <= outage_window_hours; ++ahead)
      hour.peak_shed_kw = std::max(hour.peak_shed_kw, shed_kw[(step + ahead) % hours.size()]);
  }
}

}  // namespace gridfront::detail::problems::expansion
