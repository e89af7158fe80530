#include "gridfront/problems/dispatch/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridfront {
namespace {

constexpr double day_hours = 24;

/// For each step, the mean over the given hours after it.
std::vector<double> mean_ahead(const std::vector<double>& values, double hours, const Horizon& horizon) {
  const auto window = static_cast<std::size_t>(std::max(1.0, std::round(hours / horizon.step_hours())));
  double sum = 0;
  for (std::size_t step = 0; step < window; ++step) sum += values[step % values.size()];
  std::vector<double> means(values.size());
  for (std::size_t step = 0; step < values.size(); ++step) {
    sum += values[(step + window) % values.size()] - values[step];
    means[step] = sum / static_cast<double>(window);
  }
  return means;
}

}  // namespace

std::vector<CarbonOutlook> look_ahead_at_carbon(const Plant& plant) {
  const std::vector<double>& co2 = plant.grid.co2_kg_per_kwh;
  if (std::ranges::adjacent_find(co2, std::not_equal_to{}) == co2.end()) return {};
  const double mean = std::accumulate(co2.begin(), co2.end(), 0.0) / static_cast<double>(co2.size());
  const std::vector<double> ahead = mean_ahead(co2, day_hours, plant.horizon);
  std::vector<CarbonOutlook> outlooks(co2.size());
  for (std::size_t step = 0; step < co2.size(); ++step) outlooks[step] = {co2[step] / mean - 1, ahead[step] / mean - 1};
  return outlooks;
}

std::vector<Outlook> look_ahead(const Plant& plant, const Fleet& fleet) {
  const Horizon& horizon = plant.horizon;
  std::vector<double> price(horizon.steps);
  std::vector<double> price_squared(horizon.steps);
  std::vector<double> net_load_kw(horizon.steps);
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    price[step] = (plant.grid.import_price[step] + plant.grid.export_price[step]) / 2;
    price_squared[step] = price[step] * price[step];
    net_load_kw[step] = plant.net_load_kw(step);
  }

  double usable_kwh = 0;
  for (const Store& store : fleet.stores) usable_kwh += store.usable_kwh();
  const Range power_kw = fleet.power_kw();
  if (usable_kwh == 0 || power_kw.high == 0) return std::vector<Outlook>(horizon.steps);

  // A store that fills in two hours cares about other prices than one that takes two days.
  const double fill_hours = std::min(usable_kwh / power_kw.high, 4 * day_hours);
  const std::vector<double> near_price = mean_ahead(price, 2 * std::sqrt(fill_hours), horizon);
  const std::vector<double> far_price = mean_ahead(price, 2 * day_hours + 2 * fill_hours, horizon);
  const std::vector<double> mean_price = mean_ahead(price, day_hours, horizon);
  const std::vector<double> mean_square = mean_ahead(price_squared, day_hours, horizon);
  const std::vector<double> near_net_kw = mean_ahead(net_load_kw, day_hours, horizon);
  const std::vector<double> far_net_kw = mean_ahead(net_load_kw, 3 * day_hours, horizon);

  std::vector<Outlook> outlooks(horizon.steps);
  double reserve_kwh = 0;
  for (std::size_t step = horizon.steps; step-- > 0;) {
    const double mean = mean_price[step];
    outlooks[step] = {.mean_price = mean,
                      .price_spread = std::sqrt(std::max(0.0, mean_square[step] - mean * mean)),
                      .near_price_lead = near_price[step] - mean,
                      .far_price_lead = far_price[step] - mean,
                      .near_net_load = day_hours * near_net_kw[step] / usable_kwh,
                      .far_net_load = day_hours * far_net_kw[step] / usable_kwh,
                      .reserve = reserve_kwh / usable_kwh - 0.5};
    const double drawn_kwh = horizon.step_hours() * std::clamp(net_load_kw[step], -power_kw.high, -power_kw.low);
    reserve_kwh = std::clamp(reserve_kwh + drawn_kwh, 0.0, usable_kwh);
  }
  return outlooks;
}

}  // namespace gridfront
