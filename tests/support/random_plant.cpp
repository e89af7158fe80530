#include "support/random_plant.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridfront/framework/solution.hpp"

namespace gridfront::testing {
namespace {

double one_of(RandomStream& random, const std::vector<double>& values) {
  return values[random.index(values.size())];
}

/// A number between the bounds that equals one of them half of the time.
double within(RandomStream& random, double low, double high) {
  return one_of(random, {low, high, random.uniform(low, high), random.uniform(low, high)});
}

Battery random_battery(RandomStream& random, bool with_self_discharge) {
  Battery battery;
  battery.capacity_kwh = random.chance(0.02) ? 0 : random.uniform(20, 2000);
  battery.power_kw = random.chance(0.02) ? 0 : random.uniform(5, 300);
  battery.charge_efficiency = within(random, 0.6, 1);
  battery.discharge_efficiency = within(random, 0.6, 1);
  battery.soc_min = within(random, 0, 0.4);
  battery.soc_max = within(random, 0.4, 1);
  battery.soc_initial = within(random, battery.soc_min, battery.soc_max);
  battery.self_discharge_per_hour = with_self_discharge ? within(random, 0, 0.02) : 0;
  battery.max_pulse = within(random, 1, 2.6);
  return battery;
}

Curve random_machine(RandomStream& random, double kw_per_flow) {
  std::vector<Curve::Point> points;
  if (random.chance(0.2)) points.push_back({0, 0});
  Curve::Point point;
  for (std::size_t left = 1 + random.index(3); left > 0; --left) {
    const double more_flow = random.uniform(20, 300);
    points.push_back(point = {point.x + more_flow, point.y + more_flow * kw_per_flow * random.uniform(0.8, 1.2)});
  }
  return Curve(std::move(points));
}

Reservoir random_reservoir(RandomStream& random) {
  const double least = within(random, 0, 500);
  const double most = least + one_of(random, {random.uniform(10, 400), random.uniform(400, 6000)});
  return {least, most, within(random, least, most)};
}

/// A battery's level after one step, from the manual's equations and independent of the program's code.
double level_after(const Battery& battery, double level_kwh, double kw, double hours) {
  const auto loss = [](double n) {
    return std::max(0.0, 7 / (-3.4497 * std::pow(n, 3) + 21.5962 * n * n - 45.7961 * n + 34.7117) - n);
  };
  level_kwh *= std::pow(1 - battery.self_discharge_per_hour, hours);
  if (kw >= 0) return level_kwh + hours * kw * battery.charge_efficiency;
  const double tenths = std::clamp(-10 * kw / battery.power_kw, 10.0, 26.0);
  const double pulse_loss =
      std::lerp(loss(std::floor(tenths) / 10), loss(std::ceil(tenths) / 10), tenths - std::floor(tenths));
  return level_kwh + hours * (kw / battery.discharge_efficiency - battery.power_kw * pulse_loss);
}

std::vector<double> fit_to_schedule(Battery& battery, const Plant& plant, RandomStream& random) {
  const double hours = plant.horizon.step_hours();
  battery.capacity_kwh = 20000;
  battery.soc_initial = 0.5;
  const double initial_kwh = 10000;
  double level_kwh = initial_kwh;
  Range reached_kwh{initial_kwh, initial_kwh};
  std::vector<double> power_kw;
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    const double lack_kwh = initial_kwh - level_after(battery, level_kwh, 0, hours);
    const double closing_kw =
        lack_kwh / hours * (lack_kwh > 0 ? 1 / battery.charge_efficiency : battery.discharge_efficiency);
    const bool closes = plant.closes_cycle(step) || plant.closes_cycle(step + 1) || random.chance(0.4);
    power_kw.push_back(closes ? std::clamp(closing_kw, -battery.power_kw, battery.power_kw)
                              : within(random, -battery.max_pulse, 1) * battery.power_kw);
    level_kwh = level_after(battery, level_kwh, power_kw.back(), hours);
    reached_kwh = {std::min(reached_kwh.low, level_kwh), std::max(reached_kwh.high, level_kwh)};
  }
  battery.soc_min = reached_kwh.low / battery.capacity_kwh;
  battery.soc_max = reached_kwh.high / battery.capacity_kwh;
  return power_kw;
}

std::vector<double> fit_to_schedule(PumpedStorage& pumped, const Plant& plant, RandomStream& random) {
  double lifted_m3 = 0;
  Range reached_m3;
  std::vector<double> power_kw;
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    const double sign = lifted_m3 < 0 ? 1 : one_of(random, {-1, 0, 1});
    const Curve& machine = sign > 0 ? pumped.pump : pumped.generate;
    const double flow = within(random, machine.first().x, machine.last().x);
    power_kw.push_back(sign * machine.at(flow));
    lifted_m3 += sign * flow * plant.horizon.step_hours();
    reached_m3 = {std::min(reached_m3.low, lifted_m3), std::max(reached_m3.high, lifted_m3)};
  }
  constexpr double plenty_m3 = 50000;
  pumped.upper = {plenty_m3 + reached_m3.low, 2 * plenty_m3, plenty_m3};
  pumped.lower = {plenty_m3 - reached_m3.high, 2 * plenty_m3, plenty_m3};
  return power_kw;
}

}  // namespace

Plant random_plant(RandomStream& random, bool with_self_discharge, std::size_t most_steps, std::size_t most_units) {
  Plant plant;
  plant.horizon.steps = 1 + random.index(most_steps);
  plant.horizon.step_minutes = static_cast<Minute>(one_of(random, {5, 15, 30, 60, 60, 60}));
  plant.horizon.start = static_cast<Minute>(one_of(random, {0, 13, 22})) * minutes_per_hour;
  plant.cycle = static_cast<Cycle>(random.index(3));
  plant.grid.import_limit_kw = one_of(random, {0, infinity, random.uniform(0, 150), random.uniform(100, 500)});
  plant.grid.export_limit_kw = one_of(random, {0, infinity, random.uniform(0, 150), random.uniform(100, 500)});
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    plant.load_kw.push_back(step == 0 ? 50 : within(random, 0, 200));
    plant.renewable_kw.push_back(within(random, 0, 400));
    plant.price.push_back(within(random, -0.1, 0.4));
    plant.grid.import_price.push_back(plant.price.back() * random.uniform(0.7, 1.2));
    plant.grid.export_price.push_back(plant.price.back() * 0.8);
    plant.grid.co2_kg_per_kwh.push_back(random.uniform());
  }
  for (std::size_t left = 1 + random.index(most_units); left > 0; --left) {
    StorageUnit& unit =
        plant.storage.emplace_back(StorageUnit{std::to_string(left), random_battery(random, with_self_discharge)});
    if (random.chance(0.4)) {
      unit.design = PumpedStorage{random_reservoir(random), random_reservoir(random), random_machine(random, 0.22),
                                  random_machine(random, 0.34), within(random, 0, 5)};
    }
  }
  return plant;
}

Plant random_convex_plant(RandomStream& random, std::size_t most_steps) {
  Plant plant = random_plant(random, false, most_steps, 1);
  Battery battery = random_battery(random, random.chance(0.5));
  battery.max_pulse = 1;
  plant.storage.front().design = battery;
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    plant.price[step] = std::abs(plant.price[step]);
    plant.grid.import_price[step] = plant.price[step] * random.uniform(0.8, 1.2);
    plant.grid.export_price[step] = plant.price[step] * 0.8;
  }
  // Curtailing saves upkeep, so at an export limit it could pay to waste energy.
  if (plant.grid.export_limit_kw < infinity) plant.upkeep_factor = 0;
  return plant;
}

std::unique_ptr<Dispatch> dispatch_of(const Plant& plant, const std::vector<Goal>& goals) {
  try {
    return std::make_unique<Dispatch>(ScenarioKernels{{{{}, std::make_shared<Kernel>(plant)}}}, goals,
                                      Encoding::hourly);
  } catch (const InputError& error) {
    if (!std::string_view(error.what()).starts_with("no schedule is feasible")) throw;
    return nullptr;
  }
}

std::vector<double> extreme_requests(const Plant& plant, RandomStream& random) {
  std::vector<double> requests_kw(plant.storage.size() * plant.horizon.steps);
  const double change_rate = one_of(random, {1, 0.3, 0.03});
  double kw = 0;
  for (double& request_kw : requests_kw) {
    if (random.chance(change_rate)) {
      kw = one_of(random, {random.uniform(-100, 100), random.uniform(-800, 400), random.uniform(-800, 400), 0, infinity,
                           -infinity, std::numeric_limits<double>::quiet_NaN(), 1e300, -1e300, 1e-300});
    }
    request_kw = kw;
  }
  return requests_kw;
}

Schedule fit_plant_to_random_schedule(Plant& plant, RandomStream& random) {
  Schedule schedule;
  for (StorageUnit& unit : plant.storage) {
    schedule.push_back(std::visit([&](auto& design) { return fit_to_schedule(design, plant, random); }, unit.design));
  }
  // The load takes up whatever the limits could not, so that they bind in many steps and not just one.
  for (std::size_t step = 0; step < plant.horizon.steps; ++step) {
    double total_kw = 0;
    bool charges = false;
    for (const std::vector<double>& unit_kw : schedule) {
      total_kw += unit_kw[step];
      charges = charges || unit_kw[step] > 0;
    }
    plant.load_kw[step] = std::max(plant.load_kw[step], -total_kw - plant.grid.export_room_kw(step));
    if (charges) {
      plant.renewable_kw[step] =
          std::max(plant.renewable_kw[step], plant.load_kw[step] + total_kw - plant.grid.import_limit_kw);
    }
  }
  return schedule;
}

}  // namespace gridfront::testing
