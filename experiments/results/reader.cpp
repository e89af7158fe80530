#include "gridfront/experiments/results/reader.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/manifest.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/exact/solvable.hpp"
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

std::unique_ptr<Problem> rebuild_problem(const fs::path& folder, const Manifest& manifest, const Registry& registry) {
  Config alone = manifest.configuration;
  std::erase_if(alone.items, [](const Config& item) { return item.key != "problem"; });
  try {
    alone = check(alone, Option::section("study", "", {problem_option(registry)}));
  } catch (const InputError& error) {
    if (!manifest.configuration.has("plugins")) throw;
    throw InputError(fmt::format(
        "{}. The study used plugins, and a result folder cannot load them: name them with --plugin", error.what()));
  }
  FrozenArrays frozen;
  for (const auto& [key, hash] : manifest.frozen) frozen[key] = read_frozen(folder, key, hash);
  Inputs inputs(std::move(frozen));
  return registry.make_problem(alone["problem"], inputs);
}

StoredBound read_bound(const CsvTable& table, const CsvRow& row, const Problem& problem,
                       const StoredSolution& solution) {
  const std::string& name = row.cells[table.column("optimised")];
  const auto objective = std::ranges::find(problem.objectives(), name, &Objective::name);
  if (objective == problem.objectives().end()) throw InputError(solution.place, quote(name) + " is not an objective");
  return {static_cast<std::size_t>(objective - problem.objectives().begin()), table.number(row, table.column("bound")),
          table.number(row, table.column("own_optimum")) == 0 ? solution.objectives : std::vector<double>(),
          solution.place};
}

}  // namespace

ResultReader::ResultReader(fs::path folder, const Registry& registry) : folder_(std::move(folder)) {
  const auto has = [&](std::string_view file) {
    std::error_code ignored;
    return fs::exists(folder_ / file, ignored);
  };
  if (!has(manifest_file)) {
    throw InputError({folder_.string()},
                     fmt::format("has no {}; name a folder that gridfront run wrote", manifest_file));
  }
  const Manifest manifest = read_manifest(folder_ / manifest_file);
  runs_ = manifest.runs;
  exact_run_ = exact_run_id(manifest.case_name);
  std::vector<std::string_view> tables;
  if (!runs_.empty()) tables.push_back(fronts_file);
  if (runs_.empty() || has(baseline_file) || has(exact_file)) {
    tables.push_back(exact_file);
    runs_.push_back(exact_run_);
  }
  for (const std::string_view table : tables) {
    if (!has(table))
      throw InputError({folder_.string()}, fmt::format("has no {}, so its study did not finish; run it again", table));
  }
  problem_ = rebuild_problem(folder_, manifest, registry);
  exact_form_ = exact_form_of(*problem_);
  for (const std::string_view table : tables) read_table(table);
}

void ResultReader::read_table(std::string_view name) {
  const CsvTable table = CsvTable::read(folder_ / name);
  const std::size_t id_column = table.column("solution");
  std::vector<std::size_t> objective_columns;
  for (const Objective& objective : problem_->objectives()) objective_columns.push_back(table.column(objective.name));
  for (const CsvRow& row : table.rows()) {
    StoredSolution solution{row.cells[id_column], {}, {table.file(), row.line}};
    if (solution.id.find('/') != std::string::npos || is_exact(solution.run()) != (name == exact_file)) {
      throw InputError(solution.place, quote(solution.id) + " is no solution's id");
    }
    const bool is_bound_alone = name == exact_file && row.cells[objective_columns.front()].empty();
    if (is_bound_alone) continue;
    for (const std::size_t column : objective_columns) solution.objectives.push_back(table.number(row, column));
    if (name == exact_file) bounds_.push_back(read_bound(table, row, *problem_, solution));
    solutions_.push_back(std::move(solution));
  }
}

std::map<std::string, std::vector<double>> ResultReader::variables_of_run(const std::string& run) const {
  if (run.find('/') != std::string::npos)
    throw InputError({(folder_ / manifest_file).string()}, quote(run) + " is no run's id");
  const CsvTable table = CsvTable::read(folder_ / variables_file(run));
  const std::size_t count = problem_of(run).variables().size();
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

Table ResultReader::trace_of(const std::string& solution) const {
  const auto found = std::ranges::find(solutions_, solution, &StoredSolution::id);
  if (found == solutions_.end()) {
    throw InputError(
        {folder_.string()},
        fmt::format("there is no solution {}; take an id from the first column of {} or {}{}", quote(solution),
                    fronts_file, exact_file, solutions_.empty() ? "" : ", such as " + solutions_.front().id));
  }
  auto run = variables_of_run(found->run());
  if (!run.contains(solution))
    throw InputError({(folder_ / variables_file(found->run())).string()}, "there is no row for " + solution);
  return problem_of(found->run()).trace(run[solution]);
}

}  // namespace gridfront
