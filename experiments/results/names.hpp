#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

inline constexpr std::string_view manifest_file = "manifest.json";
inline constexpr std::string_view fronts_file = "fronts.csv";
inline constexpr std::string_view runs_file = "runs.csv";
inline constexpr std::string_view history_file = "history.csv";
inline constexpr std::string_view cases_file = "cases.csv";
inline constexpr std::string_view exact_file = "exact.csv";
inline constexpr std::string_view baseline_file = "baseline.json";
inline constexpr std::string_view summary_file = "summary.csv";
inline constexpr std::string_view statistics_file = "statistics.csv";
inline constexpr std::string_view ranks_file = "ranks.csv";
inline constexpr std::string_view seasons_file = "seasons.csv";
inline constexpr std::string_view scenarios_file = "scenarios.csv";
inline constexpr std::string_view unseen_file = "out_of_sample.csv";
inline constexpr std::string_view designs_file = "designs.csv";
inline constexpr std::string_view report_file = "report.html";
inline constexpr std::string_view checksums_file = "checksums.txt";
/// They are all made from the stored runs, and can be made again.
inline constexpr std::array derived_files = {
    fronts_file, runs_file,    history_file,   cases_file,  exact_file,   baseline_file, summary_file,  statistics_file,
    ranks_file,  seasons_file, scenarios_file, unseen_file, designs_file, report_file,   checksums_file};

inline constexpr std::string_view inputs_folder = "inputs";
inline constexpr std::string_view variables_folder = "variables";
inline constexpr std::string_view state_folder = "state";
inline constexpr std::string_view figures_folder = "figures";
inline constexpr std::string_view latex_folder = "tables";

/// After a comment sign, this starts each plot script and LaTeX table, and tells them from the user's own files.
inline constexpr std::string_view generated_mark = " Made by gridfront report, which replaces this file.";

/// A user's name as one safe part of a path or an id. Plain names stay as they are; any other keeps its letters and
/// digits and gains a hash, so that different names stay different.
[[nodiscard]] std::string slug(std::string_view name);

/// The same for a case, whose name may also keep dots, "=" and "+" after its first letter.
[[nodiscard]] std::string case_slug(std::string_view name);

/// "results/<name>", or the name's slug if it would lead elsewhere or hide the folder.
[[nodiscard]] std::string default_folder(std::string_view study_name);

/// "base.nsga2.s3". It depends on nothing else in the study, so adding seeds or algorithms renames nothing.
[[nodiscard]] std::string run_id(std::string_view case_name, std::string_view algorithm, std::uint64_t seed);

[[nodiscard]] std::string run_id(const CasePlan& plan, std::size_t run);

/// "base.exact": the baseline's solutions are stored like a run's.
[[nodiscard]] std::string exact_run_id(std::string_view case_name);
[[nodiscard]] bool is_exact_run(std::string_view run);

/// "base.nsga2.s3.17", for the solution at index 16 of that run's front.
[[nodiscard]] std::string solution_id(std::string_view run, std::size_t index);

/// The way back: the id of a solution's run.
[[nodiscard]] std::string run_of(std::string_view solution);

/// Where, within a result folder, a run's solutions have their variables.
[[nodiscard]] std::string variables_file(std::string_view run);

/// Where the frozen array, or a case's configuration, with that hash is.
[[nodiscard]] std::string frozen_file(std::string_view hash);
[[nodiscard]] std::string config_file(std::string_view hash);

/// Where a run is stored once it has ended, if it should be tried again, and while it is under way.
struct StateFiles {
  explicit StateFiles(std::string_view run);

  std::string result;
  std::string crashed;
  std::string checkpoint;
};

}  // namespace gridfront::detail::experiments
