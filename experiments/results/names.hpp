#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace gridfront {

inline constexpr std::string_view manifest_file = "manifest.json";
inline constexpr std::string_view fronts_file = "fronts.csv";
inline constexpr std::string_view runs_file = "runs.csv";
inline constexpr std::string_view history_file = "history.csv";
inline constexpr std::string_view exact_file = "exact.csv";
inline constexpr std::string_view baseline_file = "baseline.json";
inline constexpr std::string_view inputs_folder = "inputs";
inline constexpr std::string_view variables_folder = "variables";

/// A user's name as one safe part of a path or an id. Plain names stay as they are; any other keeps its letters and
/// digits and gains a hash, so that different names stay different.
[[nodiscard]] std::string slug(std::string_view name);

/// "results/<name>", or the name's slug if it would lead elsewhere or hide the folder.
[[nodiscard]] std::string default_folder(std::string_view study_name);

/// "base.nsga2.s3". It depends on nothing else in the study, so adding seeds or algorithms renames nothing.
[[nodiscard]] std::string run_id(std::string_view case_name, std::string_view algorithm, std::uint64_t seed);

/// "base.exact": the baseline's solutions are stored like a run's.
[[nodiscard]] std::string exact_run_id(std::string_view case_name);

/// "base.nsga2.s3.17", for the solution at index 16 of that run's front.
[[nodiscard]] std::string solution_id(std::string_view run, std::size_t index);

/// Where, within a result folder, a run's solutions have their variables.
[[nodiscard]] std::string variables_file(std::string_view run);
/// Whether a name within the variables folder is one that variables_file() gives.
[[nodiscard]] bool is_variables_file(std::string_view name);

/// Where the frozen array with that hash is.
[[nodiscard]] std::string frozen_file(std::string_view hash);

}  // namespace gridfront
