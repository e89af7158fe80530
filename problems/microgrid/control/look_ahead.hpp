// What the adaptive controller knows of the next 24 hours in each time step of one scenario. It is the same for all
// designs. This is the only way in which later steps reach the controller. It passes on the calendar, the tariff, the
// prices and any given forecast; all else is worked out from the past.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/microgrid/control/forecast.hpp"
#include "gridfront/problems/microgrid/grid/connection.hpp"

namespace gridfront::detail::problems::microgrid {

/// Stands for no limit in single precision, where infinity would turn products with 0 into NaN.
inline constexpr float unlimited_kw = 1e30F;

/// The import caps are planned over this many hours. On generated sites, 12 and 20 did no better.
inline constexpr std::size_t peak_look_ahead_hours = 16;

/// A plan is followed for at most this many periods after the present step. Each is an hour, or two hours of low load.
inline constexpr std::size_t followed_periods = 3;

/// A series of the site, and a forecast of it that the user has given, if any.
struct ObservedSeries {
  std::span<const double> actual;
  std::optional<std::vector<double>> given_forecast = {};
};

/// The grid over one period. An island has limits of 0.
struct GridTerms {
  float import_price = 0;
  float export_price = 0;
  float co2_kg_per_kwh = 0;
  float import_limit_kw = 0;
  float export_limit_kw = 0;
  std::size_t demand_period = 0;

  bool operator==(const GridTerms&) const = default;
};

/// The prices and emissions of the week up to an hour, and how that hour compares with the 23 after it.
struct PriceContext {
  float mean_price = 0;
  float price_deviation = 0;
  /// The factor that gives the emissions the same mean as the prices, and their standard deviation after it.
  float price_per_kg = 0;
  float co2_deviation = 0;
  bool is_cheapest = true;  ///< No later hour has a lower price, nor lower emissions where those count.
  bool is_dearest = true;
  /// Whether storing a surplus may be worse than exporting it, as the price is high or a limit may curtail it later.
  bool weighs_exports = false;
};

/// The view from a step in which a plan is made. Its periods are that step, the rest of its hour if any, and then
/// one or more hours with the same terms. The further ahead they are, the more are joined.
struct Window {
  static constexpr std::size_t max_periods = forecast_hours + 1;

  /// Where a step ends.
  struct Position {
    std::size_t period = 0;
    float share_left = 0;  ///< Of that period.
  };

  std::size_t count = 0;
  std::size_t followed_count = 0;  ///< The periods for which the plan may be followed.
  std::size_t peak_count = 0;      ///< The periods that begin within peak_look_ahead_hours.
  std::array<float, max_periods> hours = {};
  std::array<std::size_t, max_periods + 1> first_steps = {};  ///< The entry after the last period's is its end.
  std::array<GridTerms, max_periods> grid = {};
  /// The load, and each source's output for one unit of its size. The present step is observed, so its entry is unused.
  std::array<Estimate, max_periods> load_kw = {};
  std::vector<std::array<Estimate, max_periods>> outputs_kw = {};
  PriceContext prices = {};
  float hours_since_last = 0;  ///< Since the window before.
  /// Whether the grid is absent or down. The controller does not know for how long, and plans as if it stayed so.
  bool is_islanded = false;
  bool reaches_end = false;  ///< Of the horizon.

  [[nodiscard]] Position position_of(std::size_t step) const {
    std::size_t period = 0;
    while (first_steps[period + 1] <= step) ++period;
    const std::size_t end = first_steps[period + 1];
    if (step + 1 == end) return {period, 0};
    return {period, static_cast<float>(end - step - 1) / static_cast<float>(end - first_steps[period])};
  }
};

class LookAhead {
 public:
  struct Settings {
    bool is_perfect = false;  ///< Whether it knows the load, the outputs, the limits and the emissions; never outages.
    bool weighs_co2 = false;
  };

  /// `grid` is null on an island.
  LookAhead(const Horizon& horizon, const ObservedSeries& load, std::span<const ObservedSeries> outputs,
            const GridConnection* grid, Settings settings);

  /// Whether a new plan is made in that step: when the last one is old, and when the grid's terms or the month change.
  [[nodiscard]] bool plans_in(std::size_t step) const { return plans_in_[step]; }
  /// Turns the last plan's window into that of `step`. `grid` must be the constructor's.
  void fill(std::size_t step, const GridConnection* grid, Window& window) const;

  /// The charge for one more kW in a month of the tariff: for each demand period, and last for the month's own peak. It
  /// is 0 for a period that the month lacks.
  [[nodiscard]] std::span<const float> demand_rates(std::size_t month) const { return demand_rates_[month]; }

  /// The method of the forecast, in a few sentences.
  [[nodiscard]] std::string describe_forecast() const;

 private:
  /// What decides whether an hour joins the period before it.
  struct Spacing {
    int weight = 0;
    bool is_like_last = false;
  };

  void add_hours(const Horizon& horizon, const GridConnection& grid, Settings settings);
  void add_contexts(const Horizon& horizon, const GridConnection& grid, Settings settings);
  void add_demand_rates(const Billing& billing, std::span<const double> load_kw);
  void schedule_plans(const GridConnection* grid);
  [[nodiscard]] GridTerms terms_in(std::size_t step, const GridConnection* grid) const;
  /// Sets the window's periods and their terms.
  void divide(std::size_t step, Window& window) const;

  std::size_t steps_;
  std::size_t hour_steps_;
  float step_hours_;
  bool weighs_co2_;
  bool is_perfect_;
  bool has_given_forecast_;
  SeriesForecast load_;
  std::vector<SeriesForecast> outputs_;
  std::vector<GridTerms> hours_;  ///< As each is expected a day ahead.
  std::vector<PriceContext> contexts_;
  std::vector<Spacing> spacings_;  ///< For each hour.
  std::vector<bool> plans_in_;
  std::vector<std::vector<float>> demand_rates_;
};

}  // namespace gridfront::detail::problems::microgrid
