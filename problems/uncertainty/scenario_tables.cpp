#include "gridfront/problems/uncertainty/scenario_tables.hpp"

#include <array>
#include <limits>

namespace gridfront::detail::problems {
namespace {

Table values_table(const Scenarios& scenarios, const SeriesReader& reader) {
  std::vector<std::vector<double>> numbers(3 + reader.entries().size());
  std::vector<std::string> times;
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    const Scenario& scenario = scenarios[i];
    for (std::size_t step = 0; step < scenario.values.front().size(); ++step) {
      numbers[0].push_back(static_cast<double>(i + 1));
      numbers[1].push_back(scenario.probability);
      numbers[2].push_back(static_cast<double>(step + 1));
      times.push_back(format_time(reader.horizon().local_time_of(scenario.first_step + step)));
      for (std::size_t series = 0; series < scenario.values.size(); ++series)
        numbers[3 + series].push_back(scenario.values[series][step]);
    }
  }
  Table table;
  for (const char* name : {"scenario", "probability", "step"})
    table.push_back({name, std::move(numbers[table.size()])});
  table.push_back({"time", std::move(times)});
  for (std::size_t series = 0; series < reader.entries().size(); ++series) {
    const SeriesReader::Entry& entry = reader.entries()[series];
    if (!entry.derivation) table.push_back({entry.name(), std::move(numbers[3 + series])});
  }
  return table;
}

}  // namespace

void record_scenario_tables(const GeneratedScenarios& sets, bool by_day, const std::string& reducer,
                            const SeriesReader& reader) {
  Inputs& inputs = reader.inputs();
  const std::array<std::pair<std::string, const Scenarios*>, 3> named_sets = {
      {{"generated", &sets.generated}, {"reduced", &sets.kept}, {"unseen", &sets.unseen}}};
  std::vector<std::string> set_names;
  std::vector<std::string> labels;
  std::array<std::vector<double>, 3> numbers;
  for (const auto& [name, scenarios] : named_sets) {
    if (!scenarios->empty())
      inputs.add_diagnostic_table(name, [&, scenarios = scenarios] { return values_table(*scenarios, reader); });
    const bool is_day =
        by_day && (scenarios != &sets.unseen ||
                   (!scenarios->empty() && scenarios->front().values.front().size() < reader.horizon().steps));
    for (std::size_t i = 0; i < scenarios->size(); ++i) {
      const Scenario& scenario = (*scenarios)[i];
      set_names.push_back(name);
      numbers[0].push_back(static_cast<double>(i + 1));
      numbers[1].push_back(scenario.probability);
      numbers[2].push_back(scenarios == &sets.kept ? static_cast<double>(sets.members[i] + 1)
                                                   : std::numeric_limits<double>::quiet_NaN());
      labels.push_back(
          scenario_label(scenario.year.value_or(0), horizon_of(scenario.first_step, is_day, reader.horizon()), is_day));
    }
  }
  inputs.add_diagnostic_table("probabilities", [&] {
    return Table{{"set", set_names},
                 {"scenario", numbers[0]},
                 {"probability", numbers[1]},
                 {"member", numbers[2]},
                 {"label", labels}};
  });
  inputs.add_diagnostic_table("reduction", [&] {
    return Table{{"reducer", std::vector{sets.kept.size() < sets.generated.size() ? reducer : "none"}},
                 {"generated", std::vector{static_cast<double>(sets.generated.size())}},
                 {"kept", std::vector{static_cast<double>(sets.kept.size())}},
                 {"distance", std::vector{sets.distance}}};
  });
}

}  // namespace gridfront::detail::problems
