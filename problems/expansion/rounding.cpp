#include "gridfront/problems/expansion/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gridfront::detail::problems::expansion {
namespace {

using RelaxedBattery = BatteryEquations::Relaxed;

struct Tidying {
  double least_change = 0;  ///< A share of its usable energy, below which a battery rests.
  bool starts_full = false;
  double growth = 0;
  double least_power =
      1e-3;  ///< A share of the peak load, or of the most if that is less, below which it is not built.
};

void append_genes(const Microgrid& microgrid, const Technology& technology, const RelaxedBattery& battery,
                  const Tidying& tidying, std::vector<double>& genes) {
  const double usable_kwh = std::accumulate(battery.usable_kwh.begin(), battery.usable_kwh.end(), 0.0);
  const auto depth =
      static_cast<std::size_t>(std::ranges::max_element(battery.usable_kwh) - battery.usable_kwh.begin());
  const double energy_kwh = usable_kwh / technology.depths[depth].share;
  const bool is_built = battery.power_kw > tidying.least_power * std::min(microgrid.max_power_kw,
                                                                          microgrid.courses.front().peak_load_kw) &&
                        usable_kwh > 0;
  const double power_kw = std::max(battery.power_kw, energy_kwh / microgrid.hours.high);
  genes.insert(
      genes.end(),
      {is_built ? std::min(microgrid.max_power_kw, power_kw * (1 + tidying.growth)) : 0,
       is_built ? std::clamp(energy_kwh / power_kw, microgrid.hours.low, microgrid.hours.high) : microgrid.hours.low,
       static_cast<double>(depth + 1),
       is_built && !tidying.starts_full ? std::min(1.0, battery.first_level_kwh / usable_kwh) : 1});
  for (const double change_kwh : battery.changes_kwh) {
    const double kw = change_kwh > 0 ? change_kwh : change_kwh * technology.efficiency;
    genes.push_back(is_built && std::abs(change_kwh) > tidying.least_change * usable_kwh
                        ? std::clamp(kw, -microgrid.max_power_kw, microgrid.max_power_kw)
                        : 0);
  }
}

/// With each technology's batteries as one, at the bus of that place among them.
std::vector<RelaxedBattery> gathered(std::vector<RelaxedBattery> batteries, std::size_t buses, std::size_t chosen) {
  const auto move = [](std::vector<double>& from, std::vector<double>& to) {
    for (std::size_t i = 0; i < from.size(); ++i) to[i] += std::exchange(from[i], 0);
  };
  for (std::size_t i = 0; i < batteries.size(); ++i) {
    RelaxedBattery& whole = batteries[i - i % buses + chosen];
    if (i % buses == chosen) continue;
    whole.power_kw += std::exchange(batteries[i].power_kw, 0);
    whole.first_level_kwh += std::exchange(batteries[i].first_level_kwh, 0);
    move(batteries[i].usable_kwh, whole.usable_kwh);
    move(batteries[i].changes_kwh, whole.changes_kwh);
  }
  return batteries;
}

}  // namespace

std::vector<double> round_portfolio(const Expansion& hourly, const RelaxedPortfolio& relaxed) {
  const Microgrid& microgrid = hourly.microgrid();
  const std::vector<Microgrid::BatterySite> places = microgrid.places();
  const std::size_t buses = places.empty() ? 0 : microgrid.battery_buses.size();
  std::vector<std::vector<double>> trials;
  for (std::size_t layout = 0; layout <= buses; ++layout) {
    const std::vector<RelaxedBattery> batteries =
        layout < buses ? gathered(relaxed.batteries, buses, layout) : relaxed.batteries;
    for (const Tidying tidying : {Tidying{2, true},
                                  {0.3},
                                  {0.03},
                                  {1e-4},
                                  {1e-7},
                                  {1e-9, false, 0, 1e-7},
                                  {1e-4, false, 1e-6, 1e-7},
                                  {2, true, 1e-6},
                                  {1e-4, true, 0.02}}) {
      std::vector<double>& genes = trials.emplace_back();
      for (std::size_t i = 0; i < places.size(); ++i)
        append_genes(microgrid, microgrid.technologies[places[i].technology], batteries[i], tidying, genes);
      genes.insert(genes.end(), relaxed.generator_kw.begin(), relaxed.generator_kw.end());
    }
  }
  const std::vector<PlanningProblem::Evaluation> evaluations =
      hourly.score(std::vector<PlanningProblem::Genes>(trials.begin(), trials.end()));
  // The earlier are the tidier, and win unless a later one is clearly cheaper.
  std::size_t best = 0;
  for (std::size_t i = 1; i < evaluations.size(); ++i) {
    const double cost = evaluations[best].scores.front();
    if (std::pair(evaluations[i].violation, evaluations[i].scores.front()) <
        std::pair(evaluations[best].violation, cost - 5e-7 * std::abs(cost)))
      best = i;
  }
  return trials[best];
}

}  // namespace gridfront::detail::problems::expansion
