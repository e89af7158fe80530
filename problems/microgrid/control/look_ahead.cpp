#include "gridfront/problems/microgrid/control/look_ahead.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace gridfront::detail::problems::microgrid {
namespace {

constexpr std::size_t context_hours = 7 * forecast_hours;
/// Exports compete with storing once their price passes this share of the lowest import price. It is below the round
/// trip efficiency of any store that is worth trading with.
constexpr float competitive_export_share = 0.6F;

SeriesForecast forecast_of(const ObservedSeries& series, const Horizon& horizon, Cycle cycle, bool is_perfect) {
  if (is_perfect) return {series.actual, series.actual, horizon, true};
  return {series.actual,
          series.given_forecast ? *series.given_forecast : similar_day_means(series.actual, horizon, cycle), horizon,
          false};
}

float limit_as_float(double limit_kw) {
  return static_cast<float>(std::min<double>(limit_kw, unlimited_kw));
}

/// For each hour, the lowest limit in the same hour a day before, or with a perfect forecast in the hour itself.
std::vector<float> expected_limits_kw(std::span<const double> limit_kw, const Horizon& horizon, bool is_perfect) {
  const std::size_t lag = is_perfect ? 0 : horizon.steps_in_day();
  std::vector<float> hours;
  for (std::size_t step = 0; step < limit_kw.size(); ++step) {
    if (step % steps_in_hour(horizon) == 0) hours.push_back(unlimited_kw);
    hours.back() = std::min(hours.back(), limit_as_float(limit_kw[step - std::min(step, lag)]));
  }
  return hours;
}

/// Emissions that are not given count as even, which suits objectives such as self-sufficiency.
double co2_at(const GridConnection& grid, std::size_t step) {
  return grid.co2_kg_per_kwh.empty() ? 1 : grid.co2_kg_per_kwh[step];
}

struct WeekMoments {
  double mean = 0;
  double deviation = 0;
};

/// Of the week up to and including `hour`.
WeekMoments week_moments(std::span<const float> hourly, std::size_t hour) {
  const std::span<const float> week = hourly.first(hour + 1).last(std::min(hour + 1, context_hours));
  double sum = 0;
  double squares = 0;
  for (const float value : week) {
    const double difference = static_cast<double>(value) - week.back();  // So that a constant has a deviation of 0.
    sum += difference;
    squares += difference * difference;
  }
  const auto count = static_cast<double>(week.size());
  return {week.back() + sum / count, std::sqrt(std::max(0.0, squares - sum * sum / count) / count)};
}

}  // namespace

LookAhead::LookAhead(const Horizon& horizon, const ObservedSeries& load, std::span<const ObservedSeries> outputs,
                     const GridConnection* grid, Settings settings)
    : steps_(horizon.steps),
      hour_steps_(steps_in_hour(horizon)),
      step_hours_(static_cast<float>(horizon.step_hours())),
      is_perfect_(settings.is_perfect),
      has_given_forecast_(
          load.given_forecast ||
          std::ranges::any_of(outputs, [](const ObservedSeries& output) { return output.given_forecast.has_value(); })),
      load_(forecast_of(load, horizon, Cycle::weekly, settings.is_perfect)),
      hours_((steps_ + hour_steps_ - 1) / hour_steps_),
      contexts_(hours_.size()) {
  for (const ObservedSeries& output : outputs)
    outputs_.push_back(forecast_of(output, horizon, Cycle::daily, settings.is_perfect));
  if (grid == nullptr) return;
  add_hours(horizon, *grid, settings);
  add_contexts(horizon, *grid, settings);
  if (grid->has_demand_charges()) add_demand_rates(*grid->billing, load.actual);
}

void LookAhead::add_hours(const Horizon& horizon, const GridConnection& grid, Settings settings) {
  std::vector<double> co2(steps_);
  for (std::size_t step = 0; step < steps_; ++step) co2[step] = co2_at(grid, step);
  const std::vector<float> expected_co2 =
      hourly_means(settings.is_perfect ? co2 : similar_day_means(co2, horizon, Cycle::daily), horizon);
  const std::vector<float> import_prices = hourly_means(grid.import_price, horizon);
  const std::vector<float> export_prices = hourly_means(grid.export_price, horizon);
  const std::vector<float> import_limits_kw = expected_limits_kw(grid.import_limit_kw, horizon, settings.is_perfect);
  const std::vector<float> export_limits_kw = expected_limits_kw(grid.export_limit_kw, horizon, settings.is_perfect);
  for (std::size_t hour = 0; hour < hours_.size(); ++hour) {
    const std::size_t middle_step = std::min(hour * hour_steps_ + hour_steps_ / 2, steps_ - 1);
    hours_[hour] = {import_prices[hour],
                    export_prices[hour],
                    expected_co2[hour],
                    import_limits_kw[hour],
                    export_prices[hour] < 0 ? 0 : export_limits_kw[hour],
                    grid.has_demand_charges() ? grid.billing->demand_period(middle_step) : 0};
  }
}

void LookAhead::add_contexts(const Horizon& horizon, const GridConnection& grid, Settings settings) {
  const std::vector<float> prices = hourly_means(grid.import_price, horizon);
  std::vector<float> co2(hours_.size());
  for (std::size_t hour = 0; hour < hours_.size(); ++hour)
    co2[hour] = static_cast<float>(co2_at(grid, hour * hour_steps_));

  for (std::size_t hour = 0; hour < hours_.size(); ++hour) {
    const WeekMoments price = week_moments(prices, hour);
    const WeekMoments emissions = settings.weighs_co2 ? week_moments(co2, hour) : WeekMoments();
    const double price_per_kg = emissions.mean > 0 ? std::abs(price.mean) / emissions.mean : 0;
    PriceContext& context =
        contexts_[hour] = {static_cast<float>(price.mean), static_cast<float>(price.deviation),
                           static_cast<float>(price_per_kg), static_cast<float>(price_per_kg * emissions.deviation)};
    // With steps below an hour, the present step may be cheaper or dearer than its hour.
    const std::size_t first = hour * hour_steps_;
    const auto [lowest, highest] =
        std::ranges::minmax(std::span(grid.import_price).subspan(first, std::min(hour_steps_, steps_ - first)));
    context.is_cheapest = context.is_dearest = lowest == highest;
    const std::span<const GridTerms> day =
        std::span(hours_).subspan(hour, std::min(forecast_hours, hours_.size() - hour));
    const float cheapest = std::ranges::min(day, {}, &GridTerms::import_price).import_price;
    for (const GridTerms& later : day) {
      const float co2_rise = settings.weighs_co2 ? later.co2_kg_per_kwh - co2[hour] : 0;
      context.is_cheapest = context.is_cheapest && prices[hour] <= later.import_price && co2_rise >= 0;
      context.is_dearest = context.is_dearest && prices[hour] >= later.import_price && co2_rise <= 0;
      const bool may_curtail = later.export_limit_kw < unlimited_kw;
      const bool pays = later.export_price > 0 && later.export_limit_kw > 0;
      context.weighs_exports =
          context.weighs_exports || (pays && (may_curtail || later.export_price > competitive_export_share * cheapest));
    }
  }
}

void LookAhead::add_demand_rates(const Billing& billing, std::span<const double> load_kw) {
  // The tier is that of last month's highest load. If that tier is free, the last one shows what a peak could cost.
  double peak_kw = std::max(load_kw.front(), 0.0);
  const auto marginal = [&](const auto& rate_at) {
    return static_cast<float>(std::max(0.0, rate_at(peak_kw) > 0 ? rate_at(peak_kw) : rate_at(unlimited_kw)));
  };
  for (const Billing::Month& month : billing.months()) {
    const std::size_t index = demand_rates_.size();
    std::vector<float>& rates = demand_rates_.emplace_back(billing.demand_period_count());
    for (std::size_t step = month.first_step; step < month.end_step; ++step) {
      const std::size_t period = billing.demand_period(step);
      rates[period] = marginal([&](double kw) { return billing.period_demand_rate(period, kw); });
    }
    rates.push_back(marginal([&](double kw) { return billing.monthly_demand_rate(index, kw); }));
    peak_kw = std::max(0.0, std::ranges::max(load_kw.subspan(month.first_step, month.end_step - month.first_step)));
  }
}

std::string LookAhead::describe_forecast() const {
  if (is_perfect_) return "The true load and output of the next 24 hours, which no real plant has.";
  return fmt::format(
      "{}or the load, take the mean of the same hour and weekday over the past {} weeks. For each renewable source, "
      "take "
      "that hour's mean over the past {} days. Correct each by its present error, as far as errors have lasted in the "
      "past. The error's standard deviation comes from that hour's errors over {} days. The net load is the load less "
      "the "
      "renewable output.",
      has_given_forecast_ ? "Use the given day-ahead forecast where there is one. Otherwise, f" : "F",
      weekly_history_weeks, daily_history_days, error_history_days);
}

void LookAhead::fill(std::size_t step, const GridConnection* grid, Window& window) const {
  const std::size_t hour = step / hour_steps_;
  const std::size_t hour_count = std::min(forecast_hours, hours_.size() - hour);
  const std::size_t rest_steps = std::min((hour + 1) * hour_steps_, steps_) - step - 1;
  // The period that the present hour's forecast goes to. Without a rest of the hour, that is the unused first entry.
  const std::size_t offset = rest_steps > 0 ? 1 : 0;
  window.present_count = offset + 1;
  window.count = offset + hour_count;
  window.is_islanded = grid == nullptr || grid->is_down[step];
  window.reaches_end = hour + hour_count == hours_.size();
  window.prices = contexts_[hour];

  load_.predict(step, std::span(window.load_kw).subspan(offset, hour_count));
  window.outputs_kw.resize(outputs_.size());
  for (std::size_t i = 0; i < outputs_.size(); ++i)
    outputs_[i].predict(step, std::span(window.outputs_kw[i]).subspan(offset, hour_count));

  const std::span<GridTerms> terms = std::span(window.grid).subspan(offset, hour_count);
  const std::span<float> lengths = std::span(window.hours).subspan(offset, hour_count);
  const std::span<std::size_t> first_steps = std::span(window.first_steps).subspan(offset, hour_count);
  std::ranges::copy(std::span(hours_).subspan(hour, hour_count), terms.begin());
  std::ranges::fill(lengths, step_hours_ * static_cast<float>(hour_steps_));
  for (std::size_t i = 0; i < hour_count; ++i) first_steps[i] = (hour + i) * hour_steps_;
  lengths.front() = step_hours_ * static_cast<float>(rest_steps);
  first_steps.front() = step + 1;
  window.hours.front() = step_hours_;
  if (window.is_islanded) return window.grid.fill({});
  window.grid.front() = {
      static_cast<float>(grid->import_price[step]), static_cast<float>(grid->export_price[step]),
      static_cast<float>(co2_at(*grid, step)),      limit_as_float(grid->import_room_kw(step)),
      limit_as_float(grid->export_room_kw(step)),   demand_rates_.empty() ? 0 : grid->billing->demand_period(step)};
}

}  // namespace gridfront::detail::problems::microgrid
