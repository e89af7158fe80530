#include "gridfront/problems/expansion/portfolio.hpp"

#include <fmt/core.h>

namespace gridfront::detail::problems::expansion {
namespace {

/// A slot's genes go on after those that an hourly battery has too.
enum SlotGene : std::size_t { slot_technology = PortfolioCode::hourly_head, slot_bus, slot_margin, slot_genes };

void fit_budget(const Microgrid& microgrid, Portfolio& portfolio) {
  double capital = 0;
  for (const Installation& battery : portfolio.batteries)
    capital += microgrid.technologies[battery.place.technology].capital(battery.power_kw, battery.energy_kwh);
  if (capital <= microgrid.budget) return;
  for (Installation& battery : portfolio.batteries) {
    battery.power_kw *= microgrid.budget / capital;
    battery.energy_kwh *= microgrid.budget / capital;
  }
}

}  // namespace

PortfolioCode::PortfolioCode(const Microgrid& microgrid, std::optional<std::size_t> slots)
    : microgrid_(microgrid), places_(microgrid.places()), slots_(slots) {
  if (slots_) slots_ = std::min(*slots_, places_.size());
}

void PortfolioCode::add_size_variables(const std::string& name, double least_kw, Variable depth_variable,
                                       std::vector<Variable>& all) const {
  depth_variable.name = name + ".depth";
  all.insert(all.end(), {{name + ".power_kw", least_kw, microgrid_.max_power_kw},
                         {name + ".hours", microgrid_.hours.low, microgrid_.hours.high},
                         std::move(depth_variable),
                         {name + ".first_level", 0, 1}});
}

std::vector<Variable> PortfolioCode::variables() const {
  std::vector<Variable> all;
  if (slots_) {
    for (std::size_t slot = 1; slot <= *slots_; ++slot) {
      const std::string name = fmt::format("battery_{}", slot);
      // Below 0 it is not built, so that leaving it out is easy to find.
      add_size_variables(name, -0.5 * microgrid_.max_power_kw, {}, all);
      all.insert(all.end(), {{name + ".technology", 1, static_cast<double>(microgrid_.technologies.size()), true},
                             {name + ".bus", 1, static_cast<double>(microgrid_.battery_buses.size()), true},
                             {name + ".margin", 0, 4}});
    }
    if (!all.empty())
      all.insert(all.end(), {{"sell_rank", 0.5, 1}, {"buy_rank", 0, 0.5}, {"reserve", 0, 2}, {"foresight", 0, 1}});
    for (const Generator& generator : microgrid_.generators) {
      if (generator.is_slow()) all.push_back({generator.name + ".standby_kw", -generator.max_kw, generator.max_kw});
    }
    return all;
  }
  const auto add_requests = [&](const std::string& name, double least_kw, double most_kw) {
    for (std::size_t step = 1; step <= microgrid_.steps(); ++step)
      all.push_back({fmt::format("{}.kw.{}", name, step), least_kw, most_kw});
  };
  for (const Microgrid::BatterySite& place : places_) {
    const std::string name = microgrid_.name_of(place);
    add_size_variables(
        name, 0, {"", 1, static_cast<double>(microgrid_.technologies[place.technology].depths.size()), true}, all);
    add_requests(name, -microgrid_.max_power_kw, microgrid_.max_power_kw);
  }
  for (const Generator& generator : microgrid_.generators) add_requests(generator.name, 0, generator.max_kw);
  return all;
}

Installation PortfolioCode::installation(const Microgrid::BatterySite& place, std::span<const double> head,
                                         std::size_t depth_index) const {
  const std::vector<Technology::Depth>& depths = microgrid_.technologies[place.technology].depths;
  const double power_kw = std::max(0.0, head[power]);
  return {place, power_kw, power_kw * head[hours], depths[std::min(depth_index, depths.size() - 1)], head[first_level]};
}

Portfolio PortfolioCode::decode(std::span<const double> genes) const {
  Portfolio portfolio;
  const auto index = [](double gene) { return static_cast<std::size_t>(gene) - 1; };
  for (std::size_t slot = 0; slot < slots_.value_or(0); ++slot, genes = genes.subspan(slot_genes)) {
    const Microgrid::BatterySite place{index(genes[slot_technology]), microgrid_.battery_buses[index(genes[slot_bus])]};
    const auto depths = static_cast<double>(microgrid_.technologies[place.technology].depths.size());
    Installation battery = installation(place, genes, static_cast<std::size_t>(genes[depth] * depths));
    battery.margin = genes[slot_margin];
    const auto has_place = [&](const Installation& other) {
      return other.power_kw > 0 && other.place.technology == place.technology && other.place.bus == place.bus;
    };
    if (std::ranges::any_of(portfolio.batteries, has_place)) battery.power_kw = battery.energy_kwh = 0;
    portfolio.batteries.push_back(battery);
  }
  if (is_hourly()) {
    for (const Microgrid::BatterySite& place : places_) {
      portfolio.batteries.emplace_back(installation(place, genes, index(genes[depth]))).requests_kw =
          genes.subspan(hourly_head, microgrid_.steps());
      genes = genes.subspan(hourly_head + microgrid_.steps());
    }
    portfolio.generator_requests_kw = genes;
  } else if (portfolio.batteries.empty()) {
    portfolio.standby_kw = genes;
  } else {
    portfolio = {std::move(portfolio.batteries), genes[0], genes[1], genes[2], genes[3], genes.subspan(4)};
  }
  fit_budget(microgrid_, portfolio);
  return portfolio;
}

}  // namespace gridfront::detail::problems::expansion
