// Sets up a result folder before a study's runs start or resume.
#pragma once

#include <filesystem>

#include "gridfront/experiments/results/lock.hpp"
#include "gridfront/experiments/results/validated_study.hpp"

namespace gridfront::detail::experiments {

/// Writes the study's manifest and a copy of its inputs to the folder, and keeps the stored runs that still belong to
/// the study. Throws InputError if that would replace files that gridfront did not write, or would invalidate stored
/// runs while `overwrite` is false. The caller must be inside the critical section of `lock`.
[[nodiscard]] ResultStore prepare_folder(const ValidatedStudy& validated, const std::filesystem::path& folder,
                                         const FolderLock& lock, bool overwrite);

/// Deletes the HTML page, figures and LaTeX tables that a report wrote, and leaves the user's own files.
void remove_report(const std::filesystem::path& folder);

}  // namespace gridfront::detail::experiments
