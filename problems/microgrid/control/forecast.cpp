#include "gridfront/problems/microgrid/control/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace gridfront::detail::problems::microgrid {
namespace {

constexpr Minute days_in_week = 7;

/// The standard deviation of a normal distribution over its mean absolute deviation, sqrt(pi / 2).
constexpr double deviation_per_mean_error = 1.25;
/// Before there is any history, the error is taken as this share of the baseline. That guess counts as one day.
constexpr double prior_error_share = 0.2;
/// Limits the sway of one freak value, in standard deviations.
constexpr double max_score = 3;
/// Before there is any history, this share of an error is taken to last another hour. That guess counts as much as
/// `prior_weight` hours of data.
constexpr double prior_hourly_persistence = 0.8;
constexpr double prior_weight = 20;

/// The step that is `days` earlier by the site's clock, and at least 24 hours earlier.
std::optional<std::size_t> days_before(std::size_t step, Minute days, const Horizon& horizon) {
  const Minute time = horizon.time_of(step);
  const Minute clock_change = horizon.clock.offset_at(time) - horizon.clock.offset_at(time - days * minutes_per_day);
  const auto steps = static_cast<std::size_t>((days * minutes_per_day - clock_change) / horizon.step_minutes);
  const std::size_t back = std::max(steps, horizon.steps_in_day());
  return back <= step ? std::optional(step - back) : std::nullopt;
}

struct PastSum {
  double sum = 0;
  double count = 0;
};

/// Adds up the values at the step's time of day, on `count` past days that are `stride` days apart and are `chosen`.
template <class Chosen>
PastSum past_sum(std::span<const double> values, std::size_t step, Minute stride, Minute count, const Horizon& horizon,
                 const Chosen& is_chosen) {
  PastSum past;
  for (Minute days = stride; days <= stride * count; days += stride) {
    const std::optional<std::size_t> earlier = days_before(step, days, horizon);
    if (!earlier) break;
    if (is_chosen(*earlier)) past = {past.sum + values[*earlier], past.count + 1};
  }
  return past;
}

bool any_day(std::size_t /*step*/) {
  return true;
}

}  // namespace

std::vector<double> similar_day_means(std::span<const double> values, const Horizon& horizon, Cycle cycle) {
  const auto is_weekend = [&](std::size_t step) { return calendar_hour(horizon.local_time_of(step)).weekend; };
  std::vector<double> means(values.size());
  for (std::size_t step = 0; step < values.size(); ++step) {
    PastSum past;
    if (cycle == Cycle::weekly) {
      past = past_sum(values, step, days_in_week, weekly_history_weeks, horizon, any_day);
      const auto is_alike = [&](std::size_t earlier) { return is_weekend(earlier) == is_weekend(step); };
      if (past.count == 0) past = past_sum(values, step, 1, days_in_week, horizon, is_alike);
    }
    if (past.count == 0) past = past_sum(values, step, 1, daily_history_days, horizon, any_day);
    means[step] = past.count > 0 ? past.sum / past.count : values.front();
  }
  return means;
}

std::vector<float> hourly_means(std::span<const double> values, const Horizon& horizon) {
  std::vector<float> means;
  for (std::size_t first = 0; first < values.size(); first += steps_in_hour(horizon)) {
    const std::span<const double> hour = values.subspan(first, std::min(steps_in_hour(horizon), values.size() - first));
    means.push_back(
        static_cast<float>(std::accumulate(hour.begin(), hour.end(), 0.0) / static_cast<double>(hour.size())));
  }
  return means;
}

SeriesForecast::SeriesForecast(std::span<const double> actual, std::span<const double> baseline, const Horizon& horizon,
                               bool is_exact)
    : hour_steps_(steps_in_hour(horizon)), means_(hourly_means(baseline, horizon)), scores_(actual.size()) {
  std::vector<double> misses(actual.size());
  std::vector<double> deviations(actual.size());
  for (std::size_t step = 0; step < actual.size() && !is_exact; ++step) {
    const double miss = actual[step] - baseline[step];
    misses[step] = deviation_per_mean_error * std::abs(miss);
    const PastSum past = past_sum(misses, step, 1, error_history_days, horizon, any_day);
    deviations[step] = (past.sum + prior_error_share * std::abs(baseline[step])) / (past.count + 1);
    if (deviations[step] > 0)
      scores_[step] = static_cast<float>(std::clamp(miss / deviations[step], -max_score, max_score));
  }
  deviations_ = hourly_means(deviations, horizon);
  fit_persistence(deviations);
}

void SeriesForecast::fit_persistence(std::span<const double> deviations) {
  std::array<double, forecast_hours> products{};
  std::array<double, forecast_hours> squares{};
  double prior = prior_weight;
  for (std::size_t ahead = 0; ahead < forecast_hours; ++ahead, prior *= prior_hourly_persistence) {
    products.at(ahead) = prior;
    squares.at(ahead) = prior_weight;
  }
  for (std::size_t hour = 0; hour < means_.size(); ++hour) {
    if (hour % forecast_hours == 0) {
      Persistence& day = persistence_.emplace_back();
      for (std::size_t ahead = 0; ahead < forecast_hours; ++ahead) {
        // The rest of the present hour lies halfway between now and the next hour.
        const double slope = std::clamp(
            ahead > 0 ? products.at(ahead) / squares.at(ahead) : (1 + products[1] / squares[1]) / 2, 0.0, 1.0);
        day.slope.at(ahead) = static_cast<float>(slope);
        day.unexplained.at(ahead) = static_cast<float>(std::sqrt(1 - slope * slope));
      }
    }
    const std::size_t step = hour * hour_steps_;
    for (std::size_t ahead = 1; deviations[step] > 0 && ahead < std::min(forecast_hours, hour + 1); ++ahead) {
      const double earlier = scores_[step - ahead * hour_steps_];
      products.at(ahead) += earlier * scores_[step];
      squares.at(ahead) += earlier * earlier;
    }
  }
}

void SeriesForecast::predict(std::size_t step, std::span<Estimate> hours) const {
  const std::size_t first = step / hour_steps_;
  const std::span<const float> means = std::span(means_).subspan(first);
  const std::span<const float> deviations = std::span(deviations_).subspan(first);
  const std::span<const float> slopes = persistence_[first / forecast_hours].slope;
  const std::span<const float> unexplained = persistence_[first / forecast_hours].unexplained;
  const float score = scores_[step];
  // The present tells nothing while the series cannot vary, as the sun at night.
  const bool is_informed = deviations.front() > 0;
  for (std::size_t i = 0; i < hours.size(); ++i)
    hours[i] = {means[i] + deviations[i] * slopes[i] * score, deviations[i] * (is_informed ? unexplained[i] : 1)};
}

}  // namespace gridfront::detail::problems::microgrid
