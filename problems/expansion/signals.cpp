#include "gridfront/problems/expansion/signals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace gridfront {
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

}  // namespace

GridSignals::GridSignals(const Microgrid& microgrid, const GridCourse& course) {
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

}  // namespace gridfront
