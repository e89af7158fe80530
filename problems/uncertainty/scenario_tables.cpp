#include "gridfront/problems/uncertainty/scenario_tables.hpp"

#include <array>
#include <limits>

namespace gridfront::detail::problems {
namespace {

Table values_table(const Scenarios& futures, const SeriesReader& reader) {
  std::vector<std::vector<double>> numbers(3 + reader.entries().size());
  std::vector<std::string> times;
  for (std::size_t i = 0; i < futures.size(); ++i) {
    const Scenario& future = futures[i];
    for (std::size_t step = 0; step < future.values.front().size(); ++step) {
      numbers[0].push_back(static_cast<double>(i + 1));
      numbers[1].push_back(future.probability);
      numbers[2].push_back(static_cast<double>(step + 1));
      times.push_back(format_time(reader.horizon().clock_of(future.first_step + step)));
      for (std::size_t series = 0; series < future.values.size(); ++series)
        numbers[3 + series].push_back(future.values[series][step]);
    }
  }
  Table table;
  for (const char* name : {"scenario", "probability", "step"})
    table.push_back({name, std::move(numbers[table.size()])});
  table.push_back({"time", std::move(times)});
  for (std::size_t series = 0; series < reader.entries().size(); ++series)
    table.push_back({short_path(*reader.entries()[series].series), std::move(numbers[3 + series])});
  return table;
}

}  // namespace

void record_scenario_tables(const GeneratedScenarios& made, bool by_day, const std::string& reducer,
                            const SeriesReader& reader) {
  Inputs& inputs = reader.inputs();
  const std::array<std::pair<std::string, const Scenarios*>, 3> sets = {
      {{"generated", &made.generated}, {"reduced", &made.kept}, {"unseen", &made.unseen}}};
  std::vector<std::string> set_names;
  std::vector<std::string> labels;
  std::array<std::vector<double>, 3> numbers;
  for (const auto& [name, futures] : sets) {
    if (!futures->empty())
      inputs.add_diagnostic_table(name, [&, futures = futures] { return values_table(*futures, reader); });
    const bool is_day =
        by_day && (futures != &made.unseen ||
                   (!futures->empty() && futures->front().values.front().size() < reader.horizon().steps));
    for (std::size_t i = 0; i < futures->size(); ++i) {
      const Scenario& future = (*futures)[i];
      set_names.push_back(name);
      numbers[0].push_back(static_cast<double>(i + 1));
      numbers[1].push_back(future.probability);
      numbers[2].push_back(futures == &made.kept ? static_cast<double>(made.members[i] + 1)
                                                 : std::numeric_limits<double>::quiet_NaN());
      labels.push_back(
          scenario_label(future.year.value_or(0), horizon_of(future.first_step, is_day, reader.horizon()), is_day));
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
    return Table{{"reducer", std::vector{made.kept.size() < made.generated.size() ? reducer : "none"}},
                 {"generated", std::vector{static_cast<double>(made.generated.size())}},
                 {"kept", std::vector{static_cast<double>(made.kept.size())}},
                 {"distance", std::vector{made.distance}}};
  });
}

}  // namespace gridfront::detail::problems
