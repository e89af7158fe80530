#include <fmt/core.h>

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/execution/calling_thread.hpp"
#include "gridfront/experiments/library/call.hpp"
#include "gridfront/experiments/report/summary.hpp"
#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/results/reader.hpp"
#include "gridfront/experiments/results/verify.hpp"
#include "gridfront/framework/capabilities/checked.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/text.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront {
namespace detail::experiments {
namespace {

/// These columns hold text, even where every cell looks like a number or is empty.
constexpr std::string_view text_columns =
    "solution case variant algorithm other failure status optimised role season scenario set group part name unit";

Column read_column(const CsvTable& csv, std::size_t index) {
  const std::string& name = csv.header()[index];
  std::vector<std::string> texts;
  std::vector<double> numbers;
  for (const problems::CsvRow& row : csv.rows()) {
    const std::string& cell = texts.emplace_back(row.cells[index]);
    if (const auto number = cell.empty() ? std::numeric_limits<double>::quiet_NaN() : parse_number(cell))
      numbers.push_back(*number);
  }
  if (is_one_of(name, text_columns) || numbers.size() < texts.size()) return {name, std::move(texts)};
  return {name, std::move(numbers)};
}

/// Replaces the word "compromise" by that solution's id.
std::string resolved_id(const ResultStore& store, const std::string& id) {
  if (id != "compromise" || !store.has(cases_file)) return id;
  const CsvTable cases = CsvTable::read(store.folder() / cases_file);
  if (cases.rows().size() != 1)
    throw InputError({cases.file()}, "each case has a compromise of its own; take its id from that column");
  return cases.rows().front().cells.at(cases.column("compromise"));
}

void with_store(const ResultsState& state, const std::function<void(const ResultStore&)>& work) {
  const ResultStore store(state.folder);
  with_threads(thread_count(state.threads), [&] { with_threads_allowed(store, state.registry, [&] { work(store); }); });
}

LoadedSolution load_named(const ResultsState& state, const std::string& id) {
  const ResultStore store(state.folder);
  return load_solution(store, resolved_id(store, id), state.registry);
}

template <class Cell>
std::vector<Cell> cells_of(const Table& table, std::string_view name, std::string_view kind) {
  std::vector<std::string> names;
  for (const Column& column : table) {
    const auto* cells = std::get_if<std::vector<Cell>>(&column.cells);
    if (cells != nullptr && column.name == name) return *cells;
    if (cells != nullptr) names.push_back(column.name);
  }
  throw std::out_of_range(fmt::format("the table has no column of {} named {}; it has {}", kind, quote(name),
                                      names.empty() ? "none" : join_words(names, "and")));
}

}  // namespace
}  // namespace detail::experiments

namespace experiments = detail::experiments;

Results::Results(std::shared_ptr<const experiments::ResultsState> state) : state_(std::move(state)) {}

const std::filesystem::path& Results::folder() const {
  return state_->folder;
}

Results::Status Results::status() const {
  return state_->status;
}

const std::vector<std::string>& Results::errors() const {
  return state_->errors;
}

std::string Results::summary() const {
  using namespace experiments;
  if (state_->summary) return *state_->summary;
  std::string text;
  with_store(*state_, [&](const ResultStore& store) {
    if (const std::string left = work_left(store); !left.empty()) {
      throw InputError({store.folder().string()},
                       fmt::format("has no summary, as its {}/ lacks {}", state_folder, left));
    }
    const Findings findings = analyse(store, state_->registry, [](const CasePlan&, std::size_t, const MeasuredRun&) {});
    text = closing_summary(store, findings, store.has(report_file));
  });
  return text;
}

Table Results::table(std::string_view name) const {
  using namespace experiments;
  std::vector<std::string> present;
  for (const std::filesystem::path file : derived_files) {
    std::error_code ignored;
    if (file.extension() == ".csv" && exists(folder() / file, ignored)) present.push_back(file.stem().string());
  }
  if (std::ranges::find(present, name) == present.end()) {
    throw InputError(
        {folder().string()},
        fmt::format("has no table {}; {}", detail::quote(name),
                    present.empty() ? "its study has not finished" : "it has " + detail::join_words(present, "and")));
  }
  const CsvTable csv = CsvTable::read(folder() / (std::string(name) + ".csv"));
  Table table;
  for (std::size_t i = 0; i < csv.header().size(); ++i) table.push_back(read_column(csv, i));
  return table;
}

ArchivedSolution Results::solution(const std::string& id) const {
  using namespace experiments;
  const ResultStore store(folder());
  const std::string wanted = resolved_id(store, id);
  ArchivedSolution solution{load_solution(store, wanted, state_->registry).variables, {}};
  read_listed(store, [&](const ListedCase& listed) {
    const auto row = std::ranges::find(listed.solutions, wanted, &StoredSolution::id);
    if (row != listed.solutions.end()) solution.objectives = row->objectives;
  });
  if (solution.objectives.empty()) throw InputError({folder().string()}, "its tables have no row for " + wanted);
  return solution;
}

Table Results::schedule(const std::string& id) const {
  const auto [problem, variables] = experiments::load_named(*state_, id);
  return problem->trace(variables);
}

Design Results::design(const std::string& id) const {
  const auto [problem, variables] = experiments::load_named(*state_, id);
  if (std::optional<Design> design = detail::design_of(*problem, variables)) return std::move(*design);
  throw InputError(fmt::format("{} is of a problem that builds nothing; gridfront schedule shows what it does", id));
}

Verification Results::verify() const {
  Verification verification;
  experiments::with_store(*state_, [&](const experiments::ResultStore& store) {
    verification = experiments::verify(store, state_->registry);
  });
  return verification;
}

std::vector<double> column_numbers(const Table& table, std::string_view name) {
  return experiments::cells_of<double>(table, name, "numbers");
}

std::vector<std::string> column_texts(const Table& table, std::string_view name) {
  return experiments::cells_of<std::string>(table, name, "text");
}

Results open_results(const std::filesystem::path& folder, const OpenOptions& options) {
  using namespace experiments;
  static_cast<void>(thread_count(options.threads));
  const ResultStore store(folder);
  const Results::Status status = store.has(fronts_file) ? Results::Status::finished : Results::Status::unfinished;
  return Results(
      std::make_shared<ResultsState>(ResultsState{folder, options.registry, status, {}, {}, options.threads}));
}

}  // namespace gridfront
