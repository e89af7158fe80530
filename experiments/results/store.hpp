#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/results/checksums.hpp"
#include "gridfront/experiments/results/manifest.hpp"
#include "gridfront/experiments/results/records.hpp"

namespace gridfront::detail::experiments {

using VariablesById = std::map<std::string, std::vector<double>>;

/// In words, the first of a solution's variables that the problem does not allow.
[[nodiscard]] std::optional<std::string> fault_in(std::span<const double> values, const Problem& problem);

/// A result folder's frozen inputs, runs and baselines. Every file appears whole or not at all, and a run counts only
/// once its last file has. Whatever is missing or damaged is an InputError that names the file. Threads and processes
/// may use one folder at once, for different runs.
class ResultStore {
 public:
  enum class RunStatus { unfinished, retryable, done };

  explicit ResultStore(std::filesystem::path folder) : folder_(std::move(folder)), manifest_(read_manifest(folder_)) {}

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const Manifest& manifest() const { return manifest_; }
  [[nodiscard]] const Study& study() const { return manifest_.study; }
  [[nodiscard]] bool has(std::string_view file) const;

  /// One of inputs/, checked against its hash. `what` names it in an error.
  [[nodiscard]] std::string input(const std::string& file, const std::string& hash, std::string_view what) const;
  [[nodiscard]] Config config(const CasePlan& plan) const;
  /// Both come from the folder alone. It may be from anyone, so the plugins that it names are not loaded.
  [[nodiscard]] Case build_case(const CasePlan& plan, const Registry& registry) const;
  [[nodiscard]] std::unique_ptr<Problem> build_problem(const CasePlan& plan, const Registry& registry) const;

  /// Of a run or a baseline, by its id.
  [[nodiscard]] RunStatus status(const std::string& run) const;
  /// Whether there is anything of it to lose.
  [[nodiscard]] bool has_work_on(const std::string& run) const;
  /// Done only if it was solved with the settings that the case now has.
  [[nodiscard]] RunStatus baseline_status(const CasePlan& plan) const;

  [[nodiscard]] RunResult run(const CasePlan& plan, std::size_t run) const;
  [[nodiscard]] std::optional<Checkpoint> checkpoint(const CasePlan& plan, std::size_t run,
                                                     const Problem& problem) const;
  [[nodiscard]] std::optional<StoredBaseline> baseline(const CasePlan& plan) const;
  /// The variables of each of a run's solutions. The first checks their file's hash, and their bounds.
  [[nodiscard]] VariablesById variables(const std::string& run, const Problem& problem) const;
  [[nodiscard]] VariablesById unchecked_variables(const std::string& run, const Problem& problem) const;
  /// Against the run's record, or in a folder that was published without those, against its `listed` checksums.
  void check_variables(const std::string& run, const Checksums& listed) const;
  /// As the run's record has it.
  [[nodiscard]] std::string variables_hash(const std::string& run) const;

  /// These throw WriteError.
  void save_checkpoint(const std::string& run, const Checkpoint& checkpoint) const;
  void save_run(const std::string& run, const RunOutcome& outcome, const Problem& problem) const;
  void save_baseline(const CasePlan& plan, const StoredBaseline& stored, const Problem& exact_form) const;
  /// Takes each run and baseline with which another folder has got further. Its work must fit this study.
  void adopt(const ResultStore& other) const;
  /// Removes what a killed process left beside finished runs. No other may be at work.
  void tidy() const;

 private:
  [[nodiscard]] Inputs frozen_inputs(const CasePlan& plan) const;
  [[nodiscard]] std::string record_of(const std::string& run) const;
  void copy_run(const std::string& run, const ResultStore& other) const;
  void commit(const std::string& run, std::string_view variables, std::string_view record, bool is_done) const;

  std::filesystem::path folder_;
  Manifest manifest_;
};

}  // namespace gridfront::detail::experiments
