#include "gridfront/problems/offgrid/offgrid.hpp"

#include <algorithm>

namespace gridfront::detail::problems::offgrid {
namespace {

void rename_columns(const microgrid::Site& site, Table& trace) {
  constexpr std::size_t leading_columns = 3;  // The step, the time and the load.
  for (std::size_t i = 0; i < site.sources.size(); ++i)
    trace[leading_columns + site.appliances.size() + i].name = site.sources[i].name + "_output_kw";
  std::erase_if(trace, [](const Column& column) { return column.name == "import_kw" || column.name == "export_kw"; });
  for (Column& column : trace) {
    if (column.name == "generator_running") column.name = "generators_running";
    if (column.name == "curtailed_kw") column.name = "dumped_kw";
  }
}

void rename_flows(const microgrid::Site& site, PowerBalance& balance) {
  std::ranges::find(balance.flows_kw, PowerBalance::Role::curtailed, &PowerBalance::Part::role)->name = "dumped";
  if (!site.generators.empty()) return;
  const auto after_battery = balance.flows_kw.begin() + std::ssize(site.sources) + 1;
  balance.flows_kw.insert(after_battery, {"generator", std::vector<double>(balance.load_kw.size())});
}

}  // namespace

Offgrid::Offgrid(microgrid::Site site, Setup setup, std::vector<Design::Entry> unit_sizes, bool is_searched_evenly)
    : Microgrid(std::move(site), std::move(setup)),
      unit_sizes_(std::move(unit_sizes)),
      is_searched_evenly_(is_searched_evenly) {}

std::vector<double> Offgrid::log_scales() const {
  return is_searched_evenly_ ? std::vector<double>(variables().size()) : Microgrid::log_scales();
}

std::vector<PlanningProblem::ScenarioResult> Offgrid::scenario_results(Genes genes) const {
  std::vector<ScenarioResult> all = Microgrid::scenario_results(genes);
  for (ScenarioResult& result : all) {
    rename_columns(site(), result.trace);
    rename_flows(site(), result.balances.front());
  }
  return all;
}

Design Offgrid::design(Genes genes) const {
  Design design = Microgrid::design(genes);
  for (Design::Entry& fact : design.facts) {
    if (fact.part == "generator" && fact.name == "reserve") fact.name = "battery reserve";
    if (fact.part.empty() && fact.name == "curtailed") fact.name = "dumped";
  }
  std::vector<Design::Entry> counts;
  design.sizes = unit_sizes_;
  for (std::size_t i = 0; i < unit_sizes_.size(); ++i) {
    design.sizes[i].value *= genes[i];
    if (design.sizes[i].unit != "units") counts.push_back({design.sizes[i].part, "units", genes[i]});
  }
  design.facts.insert(design.facts.begin(), counts.begin(), counts.end());
  for (const std::string name : {"running", "fuel"}) {
    const auto is_item = [&](const Design::Entry& cost) { return cost.part == "generator" && cost.name == name; };
    if (!site().generators.empty() && std::ranges::none_of(design.costs, is_item))
      design.costs.push_back({"generator", name});
  }
  return design;
}

}  // namespace gridfront::detail::problems::offgrid
