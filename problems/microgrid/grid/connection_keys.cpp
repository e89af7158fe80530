#include "gridfront/problems/microgrid/grid/connection_keys.hpp"

#include <algorithm>
#include <limits>
#include <span>

#include "gridfront/problems/microgrid/grid/outages.hpp"
#include "gridfront/problems/tariff/tariff_keys.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

/// For each step, what the site would import in a month like the 30 days that end a day before it. The controller can
/// thus know the tier a day ahead.
std::vector<double> expected_month_kwh(std::span<const double> net_load_kw, const Horizon& horizon) {
  constexpr std::size_t days_in_month = 30;
  constexpr double hours_in_month = 730;
  const std::size_t day_steps = horizon.steps_in_day();
  std::vector<double> sums_kw = {0};
  for (const double kw : net_load_kw) sums_kw.push_back(sums_kw.back() + std::max(kw, 0.0));
  std::vector<double> month_kwh(horizon.steps);
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const std::size_t end = step - std::min(step, day_steps) + 1;
    const std::size_t count = std::min(end, days_in_month * day_steps);
    month_kwh[step] = hours_in_month * (sums_kw[end] - sums_kw[end - count]) / static_cast<double>(count);
  }
  return month_kwh;
}

/// Where the tier depends on a searched size, it takes the dearer import and the cheaper export. Those errors only make
/// the stores hold back, whereas the opposite ones would make them trade at a loss.
void set_marginal_prices(const NetLoads& net_loads_kw, const Horizon& horizon, GridConnection& grid) {
  const Billing& billing = *grid.billing;
  const std::vector<double> most_kwh = expected_month_kwh(net_loads_kw[0], horizon);
  const std::vector<double> least_kwh = expected_month_kwh(net_loads_kw[1], horizon);
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    grid.import_price.push_back(
        std::max(billing.import_price(step, most_kwh[step]), billing.import_price(step, least_kwh[step])));
    grid.export_price.push_back(
        std::min(billing.export_price(step, most_kwh[step]), billing.export_price(step, least_kwh[step])));
    grid.lowest_import_price.push_back(std::min({grid.import_price.back(), billing.import_price(step, 0),
                                                 billing.import_price(step, std::numeric_limits<double>::max())}));
  }
}

/// A few days cannot stand for a month's peak, nor for the rare days with an outage.
void refuse_representative_days(const Config& problem, const GridConnection& grid) {
  if (!problem.has("scenarios") || problem["scenarios"]["period"].text != "day") return;
  const Config& period = problem["scenarios"]["period"];
  if (grid.has_demand_charges()) period.must("be horizon, as a demand charge depends on the peak of a whole month");
  if (problem["grid"].has("outages"))
    period.must("be horizon, as representative days would miss or multiply the outages");
}

std::vector<double> read_limit_kw(const Config& keys, const char* key, SeriesReader& reader) {
  if (keys.has(key)) return reader.read(keys[key], Quantity::power_limit);
  std::vector<double> unlimited(reader.horizon().steps, std::numeric_limits<double>::infinity());
  return unlimited;
}

}  // namespace

Option connection_option() {
  return Option::section(
             "grid", "The link to the outside grid; an island if left out",
             {series_option("import_price", "Per kWh; or give a tariff").optional(),
              series_option("export_price", "Per kWh; 0 if left out").optional(), tariff_option(),
              series_option("import_limit_kw", "Load beyond it is unserved; unlimited if left out").optional(),
              series_option("export_limit_kw", "Surplus beyond it is curtailed; unlimited if left out").optional(),
              series_option("co2", "Emissions of imports, kg per kWh").optional(), outages_option()})
      .optional();
}

GridConnection read_connection(const Config& problem, const ScenarioInfo& scenario, const NetLoads& net_loads_kw,
                               SeriesReader& reader) {
  const Config& keys = problem["grid"];
  const Horizon& horizon = reader.horizon();
  GridConnection grid;
  if (keys.has("tariff")) {
    for (const char* key : {"import_price", "export_price"}) {
      if (keys.has(key)) keys[key].must("be left out, as the tariff gives the prices");
    }
    grid.billing = std::make_shared<const Billing>(read_tariff(keys["tariff"], horizon, reader.inputs()), horizon);
    set_marginal_prices(net_loads_kw, horizon, grid);
  } else {
    if (!keys.has("import_price")) keys.fail("needs import_price or tariff");
    grid.import_price = reader.read(keys["import_price"], Quantity::price);
    grid.export_price = keys.has("export_price") ? reader.read(keys["export_price"], Quantity::price)
                                                 : std::vector<double>(horizon.steps);
  }
  refuse_representative_days(problem, grid);
  if (keys.has("co2")) grid.co2_kg_per_kwh = reader.read(keys["co2"], Quantity::emissions);
  grid.import_limit_kw = read_limit_kw(keys, "import_limit_kw", reader);
  grid.export_limit_kw = read_limit_kw(keys, "export_limit_kw", reader);
  grid.is_down = keys.has("outages") ? read_outages(keys["outages"], problem["data_seed"].count(), scenario, reader)
                                     : std::vector<bool>(horizon.steps);
  grid.outages = list_outages(grid.is_down);
  return grid;
}

}  // namespace gridfront::detail::problems::microgrid
