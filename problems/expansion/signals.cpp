#include "gridfront/problems/expansion/signals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace gridfront::detail::problems::expansion {
namespace {

/// Windows that pass an end of the horizon go on from the other.
GridSignals::Hour price_signals(const std::vector<double>& prices, std::size_t step) {
  const std::size_t steps = prices.size();
  GridSignals::Hour hour{0, prices[(step + 1) % steps]};
  for (std::size_t distance = 1; distance <= 6; ++distance) {
    for (const double other : {prices[(step + distance) % steps], prices[(step + 6 * steps - distance) % steps]})
      hour.price_rank += (static_cast<double>(other < prices[step]) + static_cast<double>(other <= prices[step])) / 24;
  }
  for (std::size_t ahead = 1; ahead <= 24; ++ahead)
    hour.cheapest_ahead = std::min(hour.cheapest_ahead, prices[(step + ahead) % steps]);
  return hour;
}

/// The most that the loads and the grid could take from each bus.
std::vector<double> outlets_kw(const Network& network, const GridCourse& course, std::size_t step) {
  const std::vector<Network::Bus>& buses = network.buses;
  std::vector<double> taken_kw(buses.size());
  taken_kw[0] = course.export_kw(step);
  for (const GridCourse::Load& load : course.loads) taken_kw[load.bus] += load.power_kw[step];
  for (std::size_t bus = buses.size(); --bus > 0;)
    taken_kw[buses[bus].parent] += std::min(taken_kw[bus], buses[bus].limit_kw);
  for (std::size_t bus = 1; bus < buses.size(); ++bus)
    taken_kw[bus] +=
        std::min(buses[bus].limit_kw, taken_kw[buses[bus].parent] - std::min(taken_kw[bus], buses[bus].limit_kw));
  return taken_kw;
}

/// The slow generators share each outlet by their ratings.
std::vector<std::vector<double>> ramp_ceilings_kw(const Microgrid& microgrid, const GridCourse& course) {
  double slow_kw = 0;
  std::vector<std::vector<double>> ceilings_kw;
  for (const Generator& generator : microgrid.generators) {
    slow_kw += generator.is_slow() ? generator.max_kw : 0;
    ceilings_kw.emplace_back(course.horizon.steps, generator.max_kw);
  }
  for (std::size_t step = course.horizon.steps; slow_kw > 0 && --step > 0;) {
    const std::vector<double> outlets = outlets_kw(microgrid.network, course, step);
    for (std::size_t i = 0; i < ceilings_kw.size(); ++i) {
      const Generator& unit = microgrid.generators[i];
      ceilings_kw[i][step - 1] =
          std::min(ceilings_kw[i][step], outlets[unit.bus] * unit.max_kw / slow_kw) + unit.ramp_kw;
    }
  }
  return ceilings_kw;
}

}  // namespace

GridSignals::GridSignals(const Microgrid& microgrid, const GridCourse& course)
    : ceilings_kw(ramp_ceilings_kw(microgrid, course)) {
  using Kind = Offer::Kind;
  const std::vector<double>& prices = course.grid.import_price;
  const auto count = static_cast<double>(prices.size());
  const double mean = std::accumulate(prices.begin(), prices.end(), 0.0) / count;
  for (std::size_t step = 0; step < prices.size(); ++step) {
    hours.push_back(price_signals(prices, step));
    price_spread += (prices[step] - mean) * (prices[step] - mean) / count;
    // To export less is to supply more, at the price forgone.
    std::vector<std::tuple<double, Kind, std::size_t>> costs = {{course.grid.export_price[step], Kind::exports, 0},
                                                                {prices[step], Kind::imports, 0}};
    for (std::size_t i = 0; i < course.sources.size(); ++i) costs.emplace_back(0, Kind::source, i);
    for (std::size_t i = 0; i < microgrid.generators.size(); ++i)
      costs.emplace_back(microgrid.generators[i].cost_per_kwh, Kind::generator, i);
    std::ranges::sort(costs);
    for (const auto& [cost, kind, index] : costs) offers.push_back({kind, static_cast<std::uint16_t>(index)});
  }
  price_spread = std::sqrt(price_spread);
}

void GridSignals::learn_needs(std::span<const double> shed_kw) {
  for (std::size_t step = 0; step < hours.size(); ++step) {
    Hour& hour = hours[step];
    hour.need_next_kw = shed_kw[(step + 1) % hours.size()];
    for (std::size_t ahead = 1; ahead <= 6; ++ahead)
      hour.need_soon_kw = std::max(hour.need_soon_kw, shed_kw[(step + ahead) % hours.size()]);
  }
}

}  // namespace gridfront::detail::problems::expansion
