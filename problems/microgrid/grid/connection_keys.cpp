#include "gridfront/problems/microgrid/grid/connection_keys.hpp"

#include <algorithm>
#include <limits>

#include "gridfront/problems/microgrid/grid/outages.hpp"
#include "gridfront/problems/tariff/tariff_keys.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

/// Sets each step's prices to the tariff's, in the tier that the load of 30 past days would reach. Those days end a day
/// before the step, so that the controller can know the prices a day ahead.
void set_marginal_prices(std::span<const double> load_kw, const Horizon& horizon, GridConnection& grid) {
  constexpr std::size_t days_in_month = 30;
  constexpr double hours_in_month = 730;
  const std::size_t day_steps = horizon.steps_in_day();
  std::vector<double> sums_kw = {0};
  for (const double kw : load_kw) sums_kw.push_back(sums_kw.back() + std::max(kw, 0.0));
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const std::size_t end = step - std::min(step, day_steps) + 1;
    const std::size_t count = std::min(end, days_in_month * day_steps);
    const double month_kwh = hours_in_month * (sums_kw[end] - sums_kw[end - count]) / static_cast<double>(count);
    grid.import_price.push_back(grid.billing->import_price(step, month_kwh));
    grid.export_price.push_back(grid.billing->export_price(step, month_kwh));
  }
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

GridConnection read_connection(const Config& problem, const ScenarioInfo& scenario, std::span<const double> load_kw,
                               SeriesReader& reader) {
  const Config& keys = problem["grid"];
  const Horizon& horizon = reader.horizon();
  GridConnection grid;
  if (keys.has("tariff")) {
    for (const char* key : {"import_price", "export_price"}) {
      if (keys.has(key)) keys[key].must("be left out, as the tariff gives the prices");
    }
    grid.billing = std::make_shared<const Billing>(read_tariff(keys["tariff"], horizon, reader.inputs()), horizon);
    set_marginal_prices(load_kw, horizon, grid);
  } else {
    if (!keys.has("import_price")) keys.fail("needs import_price or tariff");
    grid.import_price = reader.read(keys["import_price"], Quantity::price);
    grid.export_price = keys.has("export_price") ? reader.read(keys["export_price"], Quantity::price)
                                                 : std::vector<double>(horizon.steps);
  }
  if (keys.has("co2")) grid.co2_kg_per_kwh = reader.read(keys["co2"], Quantity::emissions);
  grid.import_limit_kw = read_limit_kw(keys, "import_limit_kw", reader);
  grid.export_limit_kw = read_limit_kw(keys, "export_limit_kw", reader);
  grid.is_down = keys.has("outages") ? read_outages(keys["outages"], problem["data_seed"].count(), scenario, reader)
                                     : std::vector<bool>(horizon.steps);
  grid.outages = list_outages(grid.is_down);
  return grid;
}

}  // namespace gridfront::detail::problems::microgrid
