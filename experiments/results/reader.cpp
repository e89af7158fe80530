#include "gridfront/experiments/results/reader.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/manifest.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

namespace fs = std::filesystem;

std::vector<double> read_frozen(const fs::path& folder, const std::string& key, const std::string& hash) {
  const InputFile file = read_input_file(folder / frozen_file(hash));
  if (file.hash != hash) throw InputError({file.path}, fmt::format("this copy of {} has changed since the run", key));
  const CsvTable table(file.text, file.path);
  std::vector<double> values;
  for (const CsvRow& row : table.rows()) values.push_back(table.number(row, 0));
  return values;
}

Study rebuild_study(const fs::path& folder, const Registry& registry) {
  std::error_code ignored;
  if (!fs::exists(folder / manifest_file, ignored)) {
    throw InputError({folder.string()},
                     fmt::format("has no {}; name a folder that gridfront run wrote", manifest_file));
  }
  const Manifest manifest = read_manifest(folder / manifest_file);
  if (!fs::exists(folder / fronts_file, ignored)) {
    throw InputError({folder.string()},
                     fmt::format("has no {}, so its study did not finish; run it again", fronts_file));
  }
  FrozenArrays frozen;
  for (const auto& [key, hash] : manifest.frozen) frozen[key] = read_frozen(folder, key, hash);
  return make_study(manifest.configuration, Inputs(std::move(frozen)), registry);
}

}  // namespace

ResultReader::ResultReader(fs::path folder, const Registry& registry)
    : folder_(std::move(folder)), study_(rebuild_study(folder_, registry)) {
  const CsvTable fronts = CsvTable::read(folder_ / fronts_file);
  const std::size_t id_column = fronts.column("solution");
  std::vector<std::size_t> objective_columns;
  for (const Objective& objective : study_.problem->objectives())
    objective_columns.push_back(fronts.column(objective.name));
  for (const CsvRow& row : fronts.rows()) {
    StoredSolution solution{row.cells[id_column], {}, {fronts.file(), row.line}};
    if (solution.id.find('/') != std::string::npos)
      throw InputError(solution.place, quote(solution.id) + " is no solution's id");
    for (const std::size_t column : objective_columns) solution.objectives.push_back(fronts.number(row, column));
    solutions_.push_back(std::move(solution));
  }
}

std::map<std::string, std::vector<double>> ResultReader::variables_of_run(const std::string& run) const {
  const CsvTable table = CsvTable::read(folder_ / variables_file(run));
  const std::size_t count = study_.problem->variables().size();
  if (table.header().size() != count + 1) {
    throw InputError({table.file(), 1},
                     fmt::format("there are {} variables, but the problem has {}", table.header().size() - 1, count));
  }
  std::map<std::string, std::vector<double>> solutions;
  for (const CsvRow& row : table.rows()) {
    std::vector<double> variables(count);
    for (std::size_t i = 0; i < count; ++i) variables[i] = table.number(row, i + 1);
    solutions[row.cells.front()] = std::move(variables);
  }
  return solutions;
}

std::vector<double> ResultReader::variables_of(const std::string& solution) const {
  const auto found = std::ranges::find(solutions_, solution, &StoredSolution::id);
  if (found == solutions_.end()) {
    throw InputError({(folder_ / fronts_file).string()},
                     fmt::format("there is no solution {}; take an id from the first column{}", quote(solution),
                                 solutions_.empty() ? "" : ", such as " + solutions_.front().id));
  }
  auto run = variables_of_run(found->run());
  if (!run.contains(solution))
    throw InputError({(folder_ / variables_file(found->run())).string()}, "there is no row for " + solution);
  return std::move(run[solution]);
}

}  // namespace gridfront
