#include "gridfront/problems/microgrid/checker.hpp"

#include <cmath>

#include "gridfront/problems/common/violation_log.hpp"
#include "gridfront/problems/tariff/checker.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

// The checker has its own copies of these, to stay independent of the code that it checks.
constexpr Minute checked_slot_minutes = 15;
constexpr double checked_hours_per_year = 8760;
constexpr double checked_min_served_share = 1e-6;
/// Keeps rounding error from adding a replacement where a life ends exactly with the project.
constexpr double checked_tolerance_years = 1e-9;

/// Expected totals for a year.
struct CheckedYear {
  struct Store {
    double throughput_kwh = 0;
    double charging_hours = 0;
    double discharging_hours = 0;
    double damage = 0;
  };

  std::vector<Store> stores;
  std::vector<double> generator_unit_hours;
  double load_kwh = 0;
  double unserved_kwh = 0;
  double generated_kwh = 0;
  double import_kwh = 0;
  double co2_kg = 0;
  double running_cost = 0;
  double turnover = 0;  ///< The sum of the running costs' absolute values.

  void pay(double cost) {
    running_cost += cost;
    turnover += std::abs(cost);
  }
};

/// Linear interpolation, with the end values beyond the ends.
double value_on(const std::vector<Curve::Point>& points, double x) {
  if (x <= points.front().x) return points.front().y;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (x <= points[i].x)
      return points[i - 1].y +
             (points[i].y - points[i - 1].y) * (x - points[i - 1].x) / (points[i].x - points[i - 1].x);
  }
  return points.back().y;
}

/// The share of a life that a history of states of charge uses. This is the four-point form of rainflow counting: a
/// range that lies within both of its neighbours is a whole cycle, and each range that remains is half a cycle.
double rainflow_damage(const std::vector<double>& history, const std::vector<Curve::Point>& damage_by_depth) {
  double damage = 0;
  std::vector<double> turns;
  const auto range = [&](std::size_t back) {
    return std::abs(turns[turns.size() - back] - turns[turns.size() - back - 1]);
  };
  for (const double soc : history) {
    const std::size_t count = turns.size();
    if (count > 0 && soc == turns.back()) continue;
    if (count > 1 && (soc > turns[count - 1]) == (turns[count - 1] > turns[count - 2])) turns.pop_back();
    turns.push_back(soc);
    while (turns.size() > 3 && range(2) <= range(1) && range(2) <= range(3)) {
      damage += value_on(damage_by_depth, range(2));
      turns.erase(turns.end() - 3, turns.end() - 1);
    }
  }
  for (std::size_t back = 1; back < turns.size(); ++back) damage += value_on(damage_by_depth, range(back)) / 2;
  return damage;
}

class ScenarioCheck {
 public:
  ScenarioCheck(const Site& site, const SiteScenario& scenario, const Sizing& sizing, const Operation& operation,
                CheckedYear& year)
      : site_(site),
        scenario_(scenario),
        sizing_(sizing),
        operation_(operation),
        year_(year),
        steps_(scenario.horizon.steps),
        hours_(scenario.horizon.step_hours()),
        repeats_(scenario.probability * checked_hours_per_year / (hours_ * static_cast<double>(steps_))),
        dc_kw_(steps_),
        ac_kw_(steps_),
        own_supply_kw_(steps_),
        scale_kw_(steps_) {}

  void run(std::vector<std::string>& breaches) {
    for (std::size_t i = 0; i < site_.sources.size(); ++i) add_source(site_.sources[i], scenario_.outputs[i]);
    for (std::size_t i = 0; i < site_.stores.size(); ++i)
      check_store(site_.stores[i], operation_.stores[i], year_.stores[i]);
    for (std::size_t i = 0; i < site_.generators.size(); ++i) check_generator(i);
    for (std::size_t step = 0; step < steps_; ++step) check_balance(step);
    if (scenario_.grid && scenario_.grid->billing) {
      for (const Bill& bill : check_monthly_bills(scenario_.grid->billing->tariff(), scenario_.horizon,
                                                  operation_.import_kw, operation_.export_kw)) {
        for (const double item : {bill.energy, bill.demand, bill.fixed, bill.minimum, -bill.export_credit})
          year_.pay(repeats_ * item);
      }
    }
    log_.move_to(breaches, scenario_.lead());
  }

 private:
  void supply(std::vector<double>& bus_kw, std::size_t step, double kw) {
    bus_kw[step] += kw;
    own_supply_kw_[step] += std::max(kw, 0.0);
    scale_kw_[step] += std::abs(kw);
  }

  void add_source(const Source& source, const SourceOutput& output) {
    const PanelNormal normal = PanelNormal::of(source.tilt_deg.in(sizing_), source.azimuth_deg.in(sizing_));
    for (std::size_t step = 0; step < steps_; ++step)
      supply(dc_kw_, step,
             source.size.in(sizing_) * (output.panel ? output.panel->per_kw(step, normal) : output.kw[step]));
  }

  /// The change of a store's level in one step.
  double check_store_power(const StoreSpec& store, double kw) {
    if (kw == 0) return 0;
    const double rated_kw = (kw > 0 ? store.charge_kw : store.discharge_kw).in(sizing_);
    const std::vector<Curve::Point>& points = (kw > 0 ? store.charge : store.discharge).level_by_kw.points();
    log_.limit(std::abs(kw) - points.back().x * rated_kw, rated_kw, store.name, "runs above its power limit", "kW");
    log_.limit(points.front().x * rated_kw - std::abs(kw), rated_kw, store.name, "runs below its minimum load", "kW");
    return rated_kw > 0 ? std::copysign(hours_ * rated_kw * value_on(points, std::abs(kw) / rated_kw), kw) : 0;
  }

  void check_store(const StoreSpec& store, const Operation::Store& recorded, CheckedYear::Store& totals) {
    const double capacity_kwh = store.capacity_kwh.in(sizing_);
    const double floor_kwh = store.soc.low * capacity_kwh;
    const double first_kwh = store.is_cyclic ? floor_kwh + recorded.first_level_kwh : store.soc_initial * capacity_kwh;
    const double retention = std::pow(1 - store.self_discharge_per_hour, hours_);
    log_.limit(std::max(floor_kwh - first_kwh, first_kwh - store.soc.high * capacity_kwh), capacity_kwh, store.name,
               "starts outside its limits", "kWh");
    double level_kwh = first_kwh;
    std::vector<double> history = {level_kwh / capacity_kwh};
    for (std::size_t step = 0; step < steps_; ++step) {
      log_.enter(scenario_.horizon, step);
      const double kw = recorded.power_kw[step];
      const double before_kw = step > 0 ? recorded.power_kw[step - 1] : 0;
      level_kwh += (level_kwh - floor_kwh) * (retention - 1) + check_store_power(store, kw);
      log_.limit(floor_kwh - level_kwh, capacity_kwh, store.name, "is below soc_min", "kWh");
      log_.limit(level_kwh - store.soc.high * capacity_kwh, capacity_kwh, store.name, "is above soc_max", "kWh");
      history.push_back(level_kwh / capacity_kwh);
      supply(dc_kw_, step, -kw);
      totals.throughput_kwh += repeats_ * hours_ * std::abs(kw);
      if (kw != 0) (kw > 0 ? totals.charging_hours : totals.discharging_hours) += repeats_ * hours_;
      if ((kw > 0 && before_kw <= 0) || (kw < 0 && before_kw >= 0)) year_.pay(repeats_ * store.startup_cost);
    }
    if (store.damage_by_depth && capacity_kwh > 0)
      totals.damage += repeats_ * rainflow_damage(history, store.damage_by_depth->points());
    if (store.is_cyclic) {
      log_.limit(first_kwh - level_kwh, capacity_kwh, store.name, "misses its cycle", "kWh");
    } else {
      year_.pay(repeats_ * store.refill_price.value_or(0) * std::max(0.0, first_kwh - level_kwh));
    }
  }

  void check_generator(std::size_t index) {
    const GeneratorSpec& spec = site_.generators[index];
    const auto& [power_kw, running] = operation_.generators[index];
    const double unit_kw = spec.unit_kw.in(sizing_);
    for (std::size_t step = 0; step < steps_; ++step) {
      log_.enter(scenario_.horizon, step);
      const double kw = power_kw[step];
      const double units = running[step];
      const double rated_kw = units * unit_kw;
      log_.limit(std::max({units - spec.units.in(sizing_), -units, std::abs(units - std::round(units))}), 1, spec.name,
                 "runs units that it does not have", "units");
      log_.limit(kw - rated_kw, unit_kw, spec.name, "runs above its rating", "kW");
      log_.limit(spec.min_load * rated_kw - kw, unit_kw, spec.name, "runs below min_load", "kW");
      supply(ac_kw_, step, kw);

      const double hours = repeats_ * hours_;
      const double litres = hours * (spec.fuel.litres_per_kwh * kw + spec.fuel.idle_litres_per_kw_hour * rated_kw);
      const double starts = repeats_ * std::max(0.0, units - (step > 0 ? running[step - 1] : 0));
      year_.pay(spec.fuel.fuel_price * litres + spec.upkeep_per_kw_hour * hours * rated_kw +
                spec.startup_cost * starts);
      year_.co2_kg += spec.fuel.co2_kg_per_litre * litres;
      year_.generated_kwh += hours * kw;
      year_.generator_unit_hours[index] += hours * units;
    }
  }

  /// The appliances' mean power in a step, summed minute by minute.
  [[nodiscard]] double appliances_kw(std::size_t step) const {
    double kw_minutes = 0;
    for (const ShiftableLoad& appliance : site_.appliances) {
      const Minute start = checked_slot_minutes * (static_cast<Minute>(sizing_[appliance.start]) - 1);
      for (Minute time = scenario_.horizon.time_of(step); time < scenario_.horizon.time_of(step + 1); ++time) {
        if (minute_of_day(time - start) < checked_slot_minutes * Minute{appliance.slots})
          kw_minutes += appliance.power_kw;
      }
    }
    return kw_minutes / static_cast<double>(scenario_.horizon.step_minutes);
  }

  /// Returns the net import.
  double check_grid(std::size_t step, double scale_kw) {
    const double import_kw = operation_.import_kw[step];
    const double export_kw = operation_.export_kw[step];
    const std::optional<GridConnection>& grid = scenario_.grid;
    log_.limit(import_kw - (grid ? grid->import_limit_kw[step] : 0), scale_kw, "the grid", "passes import_limit_kw",
               "kW");
    log_.limit(export_kw - (grid ? grid->export_limit_kw[step] : 0), scale_kw, "the grid", "passes export_limit_kw",
               "kW");
    log_.limit(std::abs(std::min(import_kw, export_kw)), scale_kw, "the grid", "flows both ways at once", "kW");
    if (!grid) return 0;
    const double hours = repeats_ * hours_;
    if (grid->is_down[step]) log_.limit(import_kw + export_kw, scale_kw, "the grid", "is used in an outage", "kW");
    if (!grid->billing)
      year_.pay(hours * (grid->import_price[step] * import_kw - grid->export_price[step] * export_kw));
    year_.import_kwh += hours * import_kw;
    year_.co2_kg += hours * import_kw * (grid->co2_kg_per_kwh.empty() ? std::nan("") : grid->co2_kg_per_kwh[step]);
    return import_kw - export_kw;
  }

  /// `load_kw` has the appliances.
  void check_contract(std::size_t step, double load_kw, double scale_kw) {
    double output_kw = dc_kw_[step];
    double limited_charge_kw = 0;
    double limited_discharge_kw = 0;
    for (std::size_t i = 0; i < site_.stores.size(); ++i) {
      const double kw = operation_.stores[i].power_kw[step];
      output_kw += kw;
      if (!site_.stores[i].may_charge_from_grid) limited_charge_kw += std::max(kw, 0.0);
      if (!site_.stores[i].may_export) limited_discharge_kw += std::max(-kw, 0.0);
    }
    const double efficiency = site_.inverter ? site_.inverter->efficiency : 1;
    const double surplus_kw = output_kw - (load_kw > 0 ? load_kw / efficiency : load_kw * efficiency);
    log_.limit(limited_charge_kw - std::max(surplus_kw, 0.0), scale_kw, "the stores", "break may_charge_from_grid",
               "kW");
    log_.limit(limited_discharge_kw - std::max(-surplus_kw, 0.0), scale_kw, "the stores", "break may_export", "kW");
  }

  void check_balance(std::size_t step) {
    log_.enter(scenario_.horizon, step);
    const double demand_kw = std::max(scenario_.load_kw[step], 0.0) + appliances_kw(step);
    supply(ac_kw_, step, std::max(-scenario_.load_kw[step], 0.0));
    const double scale_kw = scale_kw_[step] + demand_kw;
    check_contract(step, demand_kw + std::min(scenario_.load_kw[step], 0.0), scale_kw);
    double delivered_kw = ac_kw_[step] + check_grid(step, scale_kw) + dc_kw_[step];
    double dumped_kw = 0;
    if (site_.inverter) {
      const double kw = operation_.inverter_kw[step];
      dumped_kw = dc_kw_[step] - (kw > 0 ? kw / site_.inverter->efficiency : kw * site_.inverter->efficiency);
      log_.limit(std::abs(kw) - site_.inverter->power_kw.in(sizing_), scale_kw, "inverter", "runs above power_kw",
                 "kW");
      log_.limit(-dumped_kw, scale_kw, "the DC bus", "gives more than it has", "kW");
      delivered_kw += kw - dc_kw_[step];
    }
    dumped_kw += std::max(delivered_kw - demand_kw, 0.0);
    log_.limit(-delivered_kw, scale_kw, "the site", "stores or exports more than it has", "kW");
    log_.limit(dumped_kw - own_supply_kw_[step], scale_kw, "the site", "dumps imported power", "kW");
    year_.load_kwh += repeats_ * hours_ * demand_kw;
    year_.unserved_kwh += repeats_ * hours_ * std::max(demand_kw - delivered_kw, 0.0);
  }

  const Site& site_;
  const SiteScenario& scenario_;
  const Sizing& sizing_;
  const Operation& operation_;
  CheckedYear& year_;
  std::size_t steps_;
  double hours_;
  double repeats_;  ///< How often the horizon counts in the expected year.
  ViolationLog log_;
  std::vector<double> dc_kw_;  ///< The net supply of sources and stores.
  std::vector<double> ac_kw_;  ///< That of generators and of a negative load.
  std::vector<double> own_supply_kw_;
  std::vector<double> scale_kw_;
};

/// An asset's use in a year: its cycles, its running hours, or the share of its life by rainflow.
double yearly_use(const Site& site, const Asset& asset, const Sizing& sizing, const CheckedYear& year) {
  const std::size_t i = asset.component;
  switch (asset.wear) {
    case Asset::Wear::throughput:
      return year.stores[i].throughput_kwh / (2 * site.stores[i].capacity_kwh.in(sizing));
    case Asset::Wear::rainflow:
      return year.stores[i].damage;
    case Asset::Wear::charging_hours:
      return year.stores[i].charging_hours;
    case Asset::Wear::discharging_hours:
      return year.stores[i].discharging_hours;
    case Asset::Wear::generator_hours:
      return year.generator_unit_hours[i] / site.generators[i].units.in(sizing);
    case Asset::Wear::none:
      break;
  }
  return 0;
}

struct CheckedPurchases {
  double capital = 0;
  double later = 0;  ///< The present value of the replacements, less that of the salvage.
};

/// Also adds the assets' upkeep to the year's running cost.
CheckedPurchases check_purchases(const Site& site, const Sizing& sizing, CheckedYear& year) {
  const auto years = static_cast<double>(site.finance.project_years);
  const double rate = std::log1p(site.finance.interest_rate);
  CheckedPurchases purchases;
  for (const Asset& asset : site.assets) {
    double kw = 0;
    for (const Scaled& rating : asset.ratings_kw) kw = std::max(kw, rating.in(sizing));
    const double amount = asset.amount.in(sizing);
    if (kw == 0 && amount == 0) continue;
    const auto money = [&](const Price& price) { return price.fixed + price.per_kw * kw + price.per_amount * amount; };
    const double use = yearly_use(site, asset, sizing, year);
    const double lives =
        years * std::max(1 / asset.life_years, asset.wear == Asset::Wear::rainflow ? use : use / asset.wear_limit);
    const double replacements = std::max(1.0, std::ceil(lives * (1 - checked_tolerance_years / years))) - 1;
    double present_value = replacements;
    if (rate > 0 && replacements > 0)
      present_value = -std::expm1(-rate * replacements * years / lives) / std::expm1(rate * years / lives);
    const double salvage =
        asset.salvage ? money(*asset.salvage) : money(asset.replacement) * (replacements + 1 - lives);
    purchases.capital += money(asset.capital) + money(asset.net_present);
    purchases.later += money(asset.replacement) * present_value - salvage * std::exp(-rate * years);
    year.pay(money(asset.upkeep_per_year) + asset.upkeep_per_kw_hour * kw * use);
  }
  return purchases;
}

}  // namespace

Audit check_site(const Site& site, const Sizing& sizing, std::span<const Operation> operations) {
  Audit audit;
  CheckedYear year{std::vector<CheckedYear::Store>(site.stores.size()), std::vector<double>(site.generators.size())};
  for (std::size_t i = 0; i < operations.size(); ++i)
    ScenarioCheck(site, site.scenarios[i], sizing, operations[i], year).run(audit.breaches);
  ViolationLog log;
  for (const ShiftableLoad& appliance : site.appliances) {
    const double start = sizing[appliance.start];
    log.limit(std::max(appliance.first_start - start, start - appliance.last_start), 1, appliance.name,
              "leaves its window", "slots");
  }
  log.move_to(audit.breaches);

  const auto [capital, later] = check_purchases(site, sizing, year);
  year.pay(site.value_of_lost_load * year.unserved_kwh);
  const double rate = site.finance.interest_rate;
  const auto years = static_cast<double>(site.finance.project_years);
  const double annuity = rate > 0 ? -std::expm1(-years * std::log1p(rate)) / rate : years;
  const double cost = capital + later + annuity * year.running_cost;
  const double served_kwh = year.load_kwh - year.unserved_kwh;
  const double outside_share = (year.import_kwh + year.unserved_kwh) / year.load_kwh;
  audit.objectives = {
      cost,
      served_kwh >= checked_min_served_share * year.load_kwh ? cost / annuity / served_kwh : std::nan(""),
      capital,
      year.running_cost,
      year.co2_kg,
      1 - outside_share - year.generated_kwh / year.load_kwh,
      1 - outside_share,
      year.unserved_kwh / year.load_kwh,
      year.unserved_kwh};
  const double yearly_scale = year.turnover + site.value_of_lost_load * year.load_kwh;
  const double cost_scale = capital + std::abs(later) + annuity * yearly_scale;
  audit.magnitudes = {cost_scale,   cost_scale / annuity / year.load_kwh, capital, yearly_scale, year.load_kwh, 1, 1, 1,
                      year.load_kwh};
  return audit;
}

}  // namespace gridfront::detail::problems::microgrid
