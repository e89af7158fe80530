#include "gridfront/problems/dispatch/checker.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/problems/breaches.hpp"

namespace gridfront {
namespace {

double nas_loss_at(double factor) {
  const double hours = -3.4497 * factor * factor * factor + 21.5962 * factor * factor - 45.7961 * factor + 34.7117;
  return std::max(0.0, 7 / hours - factor);
}

double nas_loss(double factor) {
  const double tenths = std::min(25.0, std::floor(10 * factor));
  const double share = 10 * factor - tenths;
  return (1 - share) * nas_loss_at(tenths / 10) + share * nas_loss_at((tenths + 1) / 10);
}

double flow_m3_per_hour(const std::vector<Curve::Point>& points, double kw) {
  if (points.size() == 1) return points[0].x;
  std::size_t upper = 1;
  while (upper + 1 < points.size() && points[upper].y < kw) ++upper;
  const Curve::Point& from = points[upper - 1];
  const Curve::Point& to = points[upper];
  return from.x + (to.x - from.x) * (kw - from.y) / (to.y - from.y);
}

class UnitCheck {
 public:
  UnitCheck(const StorageUnit& unit, double hours, Breaches& findings)
      : unit_(unit), hours_(hours), findings_(findings) {
    if (const auto* battery = std::get_if<Battery>(&unit.design)) {
      level_kwh_ = battery->soc_initial * battery->capacity_kwh;
      retention_ = std::pow(1 - battery->self_discharge_per_hour, hours);
    } else {
      upper_m3_ = std::get<PumpedStorage>(unit.design).upper.initial_m3;
      lower_m3_ = std::get<PumpedStorage>(unit.design).lower.initial_m3;
    }
  }

  /// Returns the start-up cost of the step.
  double run(double kw, bool closes) {
    return std::visit([&](const auto& design) { return this->run(design, kw, closes); }, unit_.design);
  }

 private:
  double run(const Battery& battery, double kw, bool closes) {
    const double capacity = battery.capacity_kwh;
    limit(kw - battery.power_kw, battery.power_kw, "charges above power_kw", "kW");
    limit(-kw - battery.max_pulse * battery.power_kw, battery.power_kw, "discharges above its power limit", "kW");
    level_kwh_ *= retention_;
    level_kwh_ += kw > 0 ? hours_ * kw * battery.charge_efficiency : hours_ * kw / battery.discharge_efficiency;
    if (battery.max_pulse > 1 && -kw > battery.power_kw) {
      level_kwh_ -= hours_ * battery.power_kw * nas_loss(-kw / battery.power_kw);
    }
    limit(battery.soc_min * capacity - level_kwh_, capacity, "is below soc_min", "kWh");
    limit(level_kwh_ - battery.soc_max * capacity, capacity, "is above soc_max", "kWh");
    if (closes) limit(std::abs(level_kwh_ - battery.soc_initial * capacity), capacity, "misses its cycle", "kWh");
    return 0;
  }

  double run(const PumpedStorage& plant, double kw, bool closes) {
    const int mode = static_cast<int>(kw > 0) - static_cast<int>(kw < 0);
    const std::vector<Curve::Point>& points = (mode > 0 ? plant.pump : plant.generate).points();
    limit(std::abs(kw) - points.back().y, points.back().y, "runs above its greatest flow", "kW");
    if (mode != 0) {
      limit(points.front().y - std::abs(kw), points.back().y, "runs below its minimum flow", "kW");
      const double lifted_m3 = mode * hours_ * flow_m3_per_hour(points, std::abs(kw));
      upper_m3_ += lifted_m3;
      lower_m3_ -= lifted_m3;
    }
    const double scale = std::min(plant.upper.max_m3, plant.water_m3());
    limit(plant.upper.min_m3 - upper_m3_, scale, "is below upper.min", "m3");
    limit(upper_m3_ - plant.upper.max_m3, scale, "is above upper.max", "m3");
    limit(plant.lower.min_m3 - lower_m3_, plant.water_m3(), "is below lower.min", "m3");
    limit(lower_m3_ - plant.lower.max_m3, plant.water_m3(), "is above lower.max", "m3");
    if (closes) limit(plant.upper.initial_m3 - upper_m3_, scale, "misses its cycle", "m3");
    const bool starts = mode != 0 && mode != last_mode_;
    last_mode_ = mode;
    return starts ? plant.startup_cost : 0;
  }

  void limit(double excess, double scale, std::string_view rule, std::string_view unit) {
    findings_.limit(excess, scale, unit_.name, rule, unit);
  }

  const StorageUnit& unit_;
  double hours_;
  Breaches& findings_;
  double retention_ = 1;
  double level_kwh_ = 0;
  double upper_m3_ = 0;
  double lower_m3_ = 0;
  int last_mode_ = 0;
};

double rating_kw(const StorageUnit& unit) {
  const auto* battery = std::get_if<Battery>(&unit.design);
  return battery != nullptr ? battery->power_kw : std::get<PumpedStorage>(unit.design).pump.last().y;
}

}  // namespace

void Totals::add(double weight, const Totals& other) {
  for (double Totals::*sum : {&Totals::hours, &Totals::sales, &Totals::cost, &Totals::load_kwh, &Totals::outside_kwh,
                              &Totals::charged_kwh, &Totals::co2_kg})
    this->*sum += weight * other.*sum;
}

Scores Totals::scores() const {
  return {{sales - cost, cost, 1 - outside_kwh / load_kwh, 1 - outside_kwh / (load_kwh + charged_kwh), co2_kg},
          load_kwh,
          charged_kwh};
}

Verdict check_schedule(const Plant& plant, const Schedule& schedule) {
  const double hours = plant.horizon.step_hours();
  Breaches findings;
  std::vector<UnitCheck> units;
  double ratings_kw = 0;
  for (const StorageUnit& unit : plant.storage) {
    units.emplace_back(unit, hours, findings);
    ratings_kw += rating_kw(unit);
  }

  std::array<Totals, season_names.size()> seasons;
  Totals* totals = nullptr;
  double turnover = 0;
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    findings.enter(plant.horizon, step);
    if (totals == nullptr || plant.horizon.ends_day(step - 1))
      totals = &seasons.at(static_cast<std::size_t>(plant.horizon.season_of(step)));
    const bool is_last = step + 1 == plant.horizon.steps;
    const bool closes =
        plant.cycle == Cycle::daily ? is_last || plant.horizon.ends_day(step) : is_last && plant.cycle == Cycle::annual;
    double charge = 0;
    double discharge = 0;
    for (std::size_t unit = 0; unit < units.size(); ++unit) {
      const double kw = schedule[unit][step];
      totals->cost += units[unit].run(kw, closes);
      (kw > 0 ? charge : discharge) += std::abs(kw);
    }

    const double load = plant.load_kw[step];
    const double renewable = plant.renewable_kw[step];
    const double price = plant.price[step];
    const double net = load - renewable + charge - discharge;
    const double imported = std::clamp(net, 0.0, plant.grid.import_limit_kw);
    const double unserved = std::max(net, 0.0) - imported;
    const double exported = plant.grid.export_price[step] < 0 ? 0 : std::clamp(-net, 0.0, plant.grid.export_limit_kw);
    const double curtailed = std::max(-net, 0.0) - exported;
    const double scale_kw = load + renewable + ratings_kw;
    findings.limit(std::min(charge, unserved), scale_kw, "storage", "charges beyond the import limit", "kW");
    findings.limit(curtailed - renewable, scale_kw, "storage", "discharges beyond the export limit", "kW");

    const double sold = price * (load - unserved);
    const double traded = plant.grid.import_price[step] * imported - plant.grid.export_price[step] * exported;
    const double upkeep = plant.upkeep_factor * std::max(price, 0.0) * (renewable - curtailed + discharge);
    totals->hours += hours;
    totals->sales += hours * sold;
    totals->cost += hours * (traded + upkeep + plant.value_of_lost_load * unserved);
    turnover += hours *
                (std::abs(price) + std::abs(plant.grid.import_price[step]) + std::abs(plant.grid.export_price[step]) +
                 (unserved > 0 ? plant.value_of_lost_load : 0)) *
                scale_kw;
    totals->load_kwh += hours * load;
    totals->outside_kwh += hours * (imported + unserved);
    totals->charged_kwh += hours * charge;
    if (!plant.grid.co2_kg_per_kwh.empty()) totals->co2_kg += hours * imported * plant.grid.co2_kg_per_kwh[step];
  }
  Totals all;
  for (const Totals& season : seasons) all.add(1, season);
  Verdict verdict{all.scores(), {{turnover, turnover, 1, 1, 1}}, {}, seasons};
  findings.hand_over(verdict.breaches);
  return verdict;
}

}  // namespace gridfront
