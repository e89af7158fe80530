#include "support/command.hpp"

#include <sstream>

#include "gridfront/experiments/cli/cli.hpp"

namespace gridfront::testing {

Output command(const std::vector<std::string>& words) {
  std::ostringstream out;
  std::ostringstream err;
  const cli::ExitStatus status = cli::run_cli(words, {out, err});
  return {static_cast<int>(status), out.str(), err.str()};
}

std::vector<std::string> texts_in(const CsvTable& table, const std::string& column) {
  std::vector<std::string> texts;
  for (const CsvRow& row : table.rows()) texts.push_back(row.cells[table.column(column)]);
  return texts;
}

std::vector<double> numbers_in(const CsvTable& table, const std::string& column) {
  std::vector<double> numbers;
  for (const CsvRow& row : table.rows()) numbers.push_back(table.number(row, table.column(column)));
  return numbers;
}

std::string small_study() {
  return R"(name: small
problem:
  type: dispatch
  cycle: daily
  hours: 48
  load: {distribution: normal, mean: 100, sd: 30}
  price: {distribution: normal, mean: 0.1, sd: 0.1, correlation: 0.5}
  renewables:
    turbine: {type: wind, speed: {distribution: rayleigh, mean: 8}, rated_kw: 300, cut_in: 3, rated_speed: 12, cut_out: 25}
  storage:
    cell: {type: nas, capacity_kwh: 400, power_kw: 60, charge_efficiency: 0.9, discharge_efficiency: 0.95,
           soc_min: 0.2, soc_initial: 0.5}
    lake:
      type: pumped
      upper: {min: 0, max: 1000, initial: 500}
      lower: {min: 100, max: 2000, initial: 700}
      generate: [[80, 20], [200, 45]]
      pump: [[100, 35], [150, 55]]
      startup_cost: 0.2
  grid: {import_limit_kw: 160, export_limit_kw: 120, co2: 0.4}
algorithms: [momvo, pso, ga, nsga2, random]
seeds: 2
budget: {evaluations: 730}
archive: {size: 20}
)";
}

}  // namespace gridfront::testing
