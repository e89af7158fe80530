#include "gridfront/problems/dispatch/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridfront::detail::problems::dispatch {
namespace {

constexpr double day_hours = 24;

std::size_t steps_in(double hours, const Horizon& horizon) {
  return static_cast<std::size_t>(std::max(1.0, std::round(hours / horizon.step_hours())));
}

/// For each step, the mean over the given hours after it.
std::vector<double> mean_ahead(const std::vector<double>& values, double hours, const Horizon& horizon) {
  const std::size_t window = steps_in(hours, horizon);
  double sum = 0;
  for (std::size_t step = 0; step < window; ++step) sum += values[step % values.size()];
  std::vector<double> means(values.size());
  for (std::size_t step = 0, ahead = window % values.size(); step < values.size(); ++step) {
    sum += values[ahead] - values[step];
    means[step] = sum / static_cast<double>(window);
    if (++ahead == values.size()) ahead = 0;
  }
  return means;
}

struct DayAhead {
  std::vector<double> price;
  std::vector<double> mean;
  std::vector<double> spread;

  explicit DayAhead(const Plant& plant) : price(plant.horizon.steps), spread(price.size()) {
    for (std::size_t step = 0; step < price.size(); ++step) {
      price[step] = (plant.grid.import_price[step] + plant.grid.export_price[step]) / 2;
      spread[step] = price[step] * price[step];
    }
    mean = mean_ahead(price, day_hours, plant.horizon);
    spread = mean_ahead(spread, day_hours, plant.horizon);
    for (std::size_t step = 0; step < price.size(); ++step)
      spread[step] = std::sqrt(std::max(0.0, spread[step] - mean[step] * mean[step]));
  }
};

/// Far enough from overflow for any sum that a rule makes of it.
float as_feature(double value) {
  return static_cast<float>(std::clamp(value, -1e9, 1e9));
}

/// How many steps after `step` and before `end` are dearer, less how many are cheaper; of many, from a sample.
double lead_in_rank(const std::vector<double>& price, std::size_t step, std::size_t end) {
  constexpr std::size_t most_compared = 48;
  const std::size_t stride = 1 + (end - step - 1) / (most_compared + 1);
  int lead = 0;
  for (std::size_t other = step + stride; other < end; other += stride)
    lead += static_cast<int>(price[other] > price[step]) - static_cast<int>(price[other] < price[step]);
  return lead * static_cast<double>(stride);
}

void add_carbon(const Plant& plant, std::vector<Outlook>& outlooks) {
  const std::vector<double>& co2 = plant.grid.co2_kg_per_kwh;
  const double mean = std::accumulate(co2.begin(), co2.end(), 0.0) / static_cast<double>(co2.size());
  const std::vector<double> ahead = mean_ahead(co2, day_hours, plant.horizon);
  for (std::size_t step = 0; step < outlooks.size(); ++step) {
    outlooks[step].co2 = as_feature(co2[step] / mean - 1);
    outlooks[step].co2_ahead = as_feature(ahead[step] / mean - 1);
  }
}

}  // namespace

PriceLevels price_levels(const Plant& plant) {
  const DayAhead day(plant);
  const auto steps = static_cast<double>(plant.horizon.steps);
  PriceLevels levels;
  for (std::size_t step = 0; step < plant.horizon.steps; ++step)
    levels = {levels.daily_spread + day.spread[step] / steps, levels.size + std::abs(day.mean[step]) / steps};
  return levels;
}

bool has_varying_co2(const Plant& plant) {
  const std::vector<double>& co2 = plant.grid.co2_kg_per_kwh;
  return std::ranges::adjacent_find(co2, std::not_equal_to{}) != co2.end();
}

std::vector<Outlook> look_ahead(const Plant& plant, const Fleet& fleet, double price_scale) {
  const Horizon& horizon = plant.horizon;
  double usable_kwh = 0;
  double initial_kwh = 0;
  for (const Store& store : fleet.stores) {
    usable_kwh += store.usable_kwh();
    initial_kwh += (store.initial - store.levels.low) * store.kwh_per_level();
  }
  const Range power_kw = fleet.power_kw();
  std::vector<Outlook> outlooks(horizon.steps);
  if (usable_kwh == 0) return outlooks;

  // A store that fills in two hours cares about other prices than one that takes two days.
  const double fill_hours = power_kw.high > 0 ? std::min(usable_kwh / power_kw.high, 4 * day_hours) : day_hours;
  const DayAhead day(plant);
  const std::vector<double> near_price = mean_ahead(day.price, 2 * std::sqrt(fill_hours), horizon);
  const std::vector<double> far_price = mean_ahead(day.price, 2 * day_hours + 2 * fill_hours, horizon);
  std::vector<double> net_load_kw(horizon.steps);
  for (std::size_t step = 0; step < horizon.steps; ++step) net_load_kw[step] = plant.net_load_kw(step);
  const std::vector<double> near_net_kw = mean_ahead(net_load_kw, day_hours, horizon);
  const std::vector<double> far_net_kw = mean_ahead(net_load_kw, 3 * day_hours, horizon);
  const std::size_t rank_steps = steps_in(fill_hours + 2, horizon);
  const auto fill_steps = static_cast<double>(steps_in(fill_hours, horizon));

  double reserve_kwh = 0;
  for (std::size_t step = horizon.steps, end = step; step-- > 0;) {
    if (fleet.bus[step].closes_cycle) {
      reserve_kwh = initial_kwh;
      end = step + 1;
    }
    outlooks[step] = {
        .import_price = as_feature(plant.grid.import_price[step] / price_scale),
        .export_price = as_feature(std::max(plant.grid.export_price[step], 0.0) / price_scale),
        .upkeep = as_feature(plant.upkeep(step) / price_scale),
        .mean_price = as_feature(day.mean[step] / price_scale),
        .price_spread = as_feature(day.spread[step] / price_scale),
        .near_price_lead = as_feature((near_price[step] - day.mean[step]) / price_scale),
        .far_price_lead = as_feature((far_price[step] - day.mean[step]) / price_scale),
        .price_rank = as_feature(lead_in_rank(day.price, step, std::min(end, step + 1 + rank_steps)) / fill_steps),
        .near_net_load = as_feature(day_hours * near_net_kw[step] / usable_kwh),
        .far_net_load = as_feature(day_hours * far_net_kw[step] / usable_kwh),
        .reserve = as_feature(reserve_kwh / usable_kwh - 0.5)};
    const double drawn_kwh = horizon.step_hours() * std::clamp(net_load_kw[step], -power_kw.high, -power_kw.low);
    reserve_kwh = std::clamp(reserve_kwh + drawn_kwh, 0.0, usable_kwh);
  }
  if (has_varying_co2(plant)) add_carbon(plant, outlooks);
  return outlooks;
}

}  // namespace gridfront::detail::problems::dispatch
