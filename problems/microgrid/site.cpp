#include "gridfront/problems/microgrid/site.hpp"

#include <cmath>
#include <numeric>

#include "gridfront/framework/simd/math.hpp"
#include "gridfront/problems/common/scenario_loop.hpp"

namespace gridfront::detail::problems::microgrid {

double Parameter::step_count() const {
  // Keeps rounding error from losing the last step of a range such as 0 to 0.3 in steps of 0.1.
  constexpr double count_tolerance = 1e-9;
  return std::floor((range.high - range.low) / step + count_tolerance);
}

double SourceOutput::yearly_kwh() const {
  return hours_in_year * std::accumulate(kw.begin(), kw.end(), 0.0) / static_cast<double>(kw.size());
}

double StoreSpec::retention(double hours) const {
  return portable_pow(1 - self_discharge_per_hour, hours);
}

bool StoreSpec::is_linear() const {
  return !has_minimum() && charge.level_by_kw.pieces().size() == 1 && discharge.level_by_kw.pieces().size() == 1 &&
         !counts_hours && startup_cost == 0;
}

Scaled Site::add(Parameter parameter) {
  if (parameter.step > 0) parameter.range.high = parameter.range.low + parameter.step_count() * parameter.step;
  parameters.push_back(std::move(parameter));
  return {parameters.size() - 1, 1};
}

std::vector<Variable> Site::variables() const {
  std::vector<Variable> all;
  for (const Parameter& parameter : parameters) {
    if (parameter.step > 0) {
      all.push_back({parameter.name() + ".steps", 0, parameter.step_count(), true});
    } else {
      all.push_back({parameter.name(), parameter.range.low, parameter.range.high, parameter.is_integer});
    }
  }
  return all;
}

Sizing Site::decode(std::span<const double> variables) const {
  Sizing sizing(variables.begin(), variables.end());
  for (std::size_t i = 0; i < sizing.size(); ++i) {
    if (parameters[i].step > 0) sizing[i] = parameters[i].range.low + sizing[i] * parameters[i].step;
  }
  for (const Presence& presence : presences) {
    if (std::ranges::none_of(presence.required, [&](std::size_t i) { return sizing[i] == 0; })) continue;
    for (const std::size_t i : presence.sizes) sizing[i] = 0;
  }
  return sizing;
}

std::vector<double> Site::encode(const Sizing& sizing) const {
  std::vector<double> values;
  for (const Parameter& parameter : parameters) {
    const double value = std::clamp(sizing[values.size()], parameter.range.low, parameter.range.high);
    if (parameter.step > 0) {
      values.push_back(std::round((value - parameter.range.low) / parameter.step));
    } else {
      values.push_back((parameter.is_integer ? std::round(value) : value) + 0.0);
    }
  }
  return values;
}

Range Site::range_of(const Scaled& quantity) const {
  const Range range = quantity.parameter ? parameters[*quantity.parameter].range : Range{1, 1};
  return {quantity.factor * range.low, quantity.factor * range.high};
}

double Site::generators_kw(const Sizing& sizing) const {
  double total_kw = 0;
  for (const GeneratorSpec& generator : generators) total_kw += generator.total_kw.in(sizing);
  return total_kw;
}

double Site::cap_fall_kw_per_hour(const Sizing& sizing) const {
  // Of the power that shaves peaks. A fall that is several times faster or slower did worse on generated sites.
  constexpr double share_per_hour = 0.05;
  // A store that is empty in less time counts with the power that it could hold for this long.
  constexpr double min_discharge_hours = 2;
  const double stores_kw = std::min(planned_total(sizing, &StoreSpec::max_discharge_kw),
                                    planned_total(sizing, &StoreSpec::usable_kwh) / min_discharge_hours);
  const std::optional<Scaled>& shaving = control.adaptive.value().generator_shaving;
  return share_per_hour * (stores_kw + (shaving ? shaving->in(sizing)*generators_kw(sizing) : 0));
}

std::size_t Site::day_steps() const {
  return appliances.empty() ? 1 : static_cast<std::size_t>(minutes_per_day / horizon().step_minutes);
}

std::vector<double> Site::appliance_day_kw(const Sizing& sizing) const {
  std::vector<double> day_kw(day_steps());
  for (const ShiftableLoad& appliance : appliances)
    appliance.add_run(static_cast<int>(sizing[appliance.start]), horizon(), day_kw);
  return day_kw;
}

std::vector<double> Site::load_kw(const SiteScenario& scenario, const Sizing& sizing) const {
  const std::vector<double> day_kw = appliance_day_kw(sizing);
  std::vector<double> series = scenario.load_kw;
  for (std::size_t step = 0; step < series.size(); ++step) series[step] += day_kw[step % day_kw.size()];
  return series;
}

std::vector<double> Site::output_kw(const SiteScenario& scenario, const Sizing& sizing, std::size_t source) const {
  const Source& spec = sources[source];
  const SourceOutput& output = scenario.outputs[source];
  const PanelNormal normal = PanelNormal::of(spec.tilt_deg.in(sizing), spec.azimuth_deg.in(sizing));
  std::vector<double> series(scenario.horizon.steps);
  for (std::size_t step = 0; step < series.size(); ++step)
    series[step] = spec.size.in(sizing) * (output.panel ? output.panel->per_kw(step, normal) : output.kw[step]);
  return series;
}

double Site::yearly_load_kwh(const SiteScenario& scenario) const {
  constexpr double hours_per_day = 24;
  double sum_kw = 0;
  for (const double kw : scenario.load_kw) sum_kw += std::max(kw, 0.0);
  double mean_kw = sum_kw / static_cast<double>(scenario.load_kw.size());
  for (const Appliance& appliance : appliances) mean_kw += appliance.kwh_per_day() / hours_per_day;
  return mean_kw * hours_in_year;
}

void Site::add_scenario(SiteScenario scenario) {
  const auto [lowest_kw, highest_kw] = std::ranges::minmax(scenario.load_kw);
  scenario.peak_load_kw = std::max(-lowest_kw, highest_kw);
  for (const Appliance& appliance : appliances) scenario.peak_load_kw += appliance.power_kw;
  scenarios.push_back(std::move(scenario));
}

Sizing Site::with_usual_starts(Sizing sizing) const {
  for (const ShiftableLoad& appliance : appliances) sizing[appliance.start] = appliance.usual_start;
  return sizing;
}

Sizing Site::smallest_sizing() const {
  Sizing sizing(parameters.size());
  std::ranges::transform(parameters, sizing.begin(), [](const Parameter& parameter) { return parameter.range.low; });
  return with_usual_starts(std::move(sizing));
}

Sizing Site::unbuilt_sizing() const {
  Sizing sizing = decode(encode(smallest_sizing()));
  const bool has_choice = has_searched_size();
  for (std::size_t i = 0; i < sizing.size(); ++i) {
    if (has_choice ? parameters[i].is_searched_size() : parameters[i].role == Parameter::Role::size) sizing[i] = 0;
  }
  return sizing;
}

}  // namespace gridfront::detail::problems::microgrid
