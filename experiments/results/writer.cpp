#include "gridfront/experiments/results/writer.hpp"

#include <array>

#include <fmt/core.h>

#include "gridfront/experiments/results/baseline_files.hpp"
#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/files.hpp"

namespace gridfront {
namespace {

namespace fs = std::filesystem;

constexpr std::array tables = {fronts_file, runs_file, history_file, exact_file, baseline_file};

CsvWriter variables_header(const Problem& problem) {
  CsvWriter csv;
  csv.text("solution");
  for (const Variable& variable : problem.variables()) csv.text(variable.name);
  csv.end_row();
  return csv;
}

std::vector<std::string> objective_names(const Study& study, std::string_view prefix) {
  std::vector<std::string> names;
  for (const Objective& objective : study.problem->objectives()) names.push_back(std::string(prefix) + objective.name);
  return names;
}

CsvWriter& run_header(CsvWriter& csv) {
  return csv.text("case").text("algorithm").text("seed");
}

CsvWriter& run_cells(CsvWriter& csv, const Study& study, const RunResult& run) {
  return csv.text(study.case_name).text(run.algorithm).count(run.seed);
}

std::string fronts_csv(const Study& study, const std::vector<RunResult>& runs) {
  CsvWriter csv;
  run_header(csv.text("solution")).texts(objective_names(study, "")).text("compromise").end_row();
  for (const RunResult& run : runs) {
    const std::string id = run_id(study.case_name, run.algorithm, run.seed);
    for (std::size_t i = 0; i < run.front.size(); ++i) {
      run_cells(csv.text(solution_id(id, i)), study, run);
      for (std::size_t k = 0; k < run.front[i].size(); ++k)
        csv.number(study.problem->objectives()[k].flip(run.front[i][k]));
      csv.count(i == run.compromise ? 1 : 0).end_row();
    }
  }
  return csv.content();
}

std::string runs_csv(const Study& study, const std::vector<RunResult>& runs, const Assessment& assessment) {
  CsvWriter csv;
  run_header(csv).text("evaluations").text("seconds").text("hypervolume").text("igd_plus").text("front_score");
  csv.text("epsilon")
      .text("spacing")
      .texts(objective_names(study, "best_"))
      .texts(objective_names(study, "gain_"))
      .text("gap");
  csv.text("solutions").text("non_finite").text("failure").end_row();
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const RunResult& run = runs[i];
    const Quality& quality = assessment.runs[i].final;
    run_cells(csv, study, run).count(run.evaluations).number(run.seconds);
    csv.number(quality.hypervolume).number(quality.igd_plus).number(quality.front_score);
    csv.number(quality.epsilon)
        .number(quality.spacing)
        .numbers(quality.best)
        .numbers(quality.gain_shares)
        .number(quality.gap);
    csv.count(run.front.size()).count(run.non_finite).text(run.failure).end_row();
  }
  return csv.content();
}

std::string history_csv(const Study& study, const std::vector<RunResult>& runs, const Assessment& assessment) {
  CsvWriter csv;
  run_header(csv)
      .text("evaluations")
      .text("hypervolume")
      .text("front_score")
      .texts(objective_names(study, "best_"))
      .text("solutions")
      .end_row();
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (std::size_t k = 0; k < runs[i].history.size(); ++k) {
      const Snapshot& snapshot = runs[i].history[k];
      const Quality& quality = assessment.runs[i].history[k];
      run_cells(csv, study, runs[i])
          .count(snapshot.evaluations)
          .number(quality.hypervolume)
          .number(quality.front_score);
      csv.numbers(quality.best).count(snapshot.front.size()).end_row();
    }
  }
  return csv.content();
}

/// Removes what a study wrote, and leaves whatever the user has added.
void remove_results(const fs::path& folder, const Manifest& manifest) {
  for (const std::string_view table : tables) fs::remove(folder / table);
  for (const auto& [key, hash] : manifest.frozen) fs::remove(folder / frozen_file(hash));
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / variables_folder, ignored)) {
    if (is_variables_file(entry.path().filename().string())) fs::remove(entry);
  }
}

}  // namespace

ResultWriter::ResultWriter(fs::path folder, const Study& study, Scope scope, bool overwrite)
    : folder_(std::move(folder)), study_(study) {
  std::map<std::string, std::string> contents;
  for (const auto& [key, values] : study.inputs.frozen()) {
    std::string content = to_csv({{"value", values}});
    contents[frozen_[key] = content_hash(content)].swap(content);
  }
  if (!claim_folder(overwrite) || scope == Scope::runs) {
    write_file(folder_ / manifest_file, manifest_text(study_, frozen_, scope == Scope::runs, nullptr));
  }
  fs::create_directory(folder_ / variables_folder);
  if (!contents.empty()) fs::create_directory(folder_ / inputs_folder);
  for (const auto& [hash, content] : contents) write_file(folder_ / frozen_file(hash), content);
}

bool ResultWriter::claim_folder(bool overwrite) const {
  const Place place{folder_.string()};
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error)
    throw InputError(place, fmt::format("cannot be made a folder ({}); choose another with --out", error.message()));

  if (fs::exists(folder_ / manifest_file)) {
    const Manifest earlier = read_manifest(folder_ / manifest_file);
    if (earlier.fingerprint == fingerprint(study_, frozen_)) return true;  // It will get the same fronts again.
    if (!overwrite) {
      throw InputError(place,
                       "holds the results of another configuration, other data or another version; choose a new "
                       "folder with --out, or replace them with --overwrite");
    }
    remove_results(folder_, earlier);
    return false;
  }
  for (const std::string_view name : tables) {
    if (!fs::exists(folder_ / name)) continue;
    throw InputError(place,
                     fmt::format("has a {} that is not part of a study; choose another folder with --out", name));
  }
  return false;
}

void ResultWriter::write_baseline(const BaselinePlan& plan, const Baseline& baseline) const {
  const std::string id = exact_run_id(study_.case_name);
  CsvWriter csv = variables_header(*exact_form_of(*study_.problem));
  for (std::size_t i = 0; i < baseline.points.size(); ++i) {
    if (!baseline.points[i].costs.empty()) csv.text(solution_id(id, i)).numbers(baseline.points[i].variables).end_row();
  }
  write_file(folder_ / variables_file(id), csv.content());
  write_file(folder_ / exact_file, exact_csv(study_, baseline));
  write_file(folder_ / baseline_file, baseline_json(study_, plan, baseline));
}

void ResultWriter::write_variables(const RunResult& run, const Population& front) const {
  const std::string id = run_id(study_.case_name, run.algorithm, run.seed);
  CsvWriter csv = variables_header(*study_.problem);
  for (std::size_t i = 0; i < front.size(); ++i) csv.text(solution_id(id, i)).numbers(front[i]->variables).end_row();
  write_file(folder_ / variables_file(id), csv.content());
}

void ResultWriter::write_tables(const std::vector<RunResult>& runs, const Assessment& assessment) const {
  write_file(folder_ / manifest_file, manifest_text(study_, frozen_, true, &assessment.yardstick));
  write_file(folder_ / history_file, history_csv(study_, runs, assessment));
  write_file(folder_ / runs_file, runs_csv(study_, runs, assessment));
  write_file(folder_ / fronts_file, fronts_csv(study_, runs));
}

}  // namespace gridfront
