// Sets up a result folder, after a study has been validated and before its runs start or resume. A run is one algorithm
// with one seed on one problem configuration, and the manifest (manifest.json) records which study the folder holds.
#pragma once

#include <filesystem>

#include "gridfront/experiments/results/lock.hpp"
#include "gridfront/experiments/results/validated_study.hpp"

namespace gridfront::detail::experiments {

/// Writes the study's manifest and a copy of its inputs to the folder, and keeps the stored runs that still belong to
/// the study. If the study would invalidate any stored run (see conflicts.hpp), all runs are deleted if `overwrite` is
/// set, and otherwise InputError is thrown. Also throws InputError rather than replace files that gridfront did not
/// write. The caller must be inside the critical section of `lock`.
[[nodiscard]] ResultStore prepare_folder(const ValidatedStudy& validated, const std::filesystem::path& folder,
                                         const FolderLock& lock, bool overwrite);

/// Deletes the HTML page, figures and LaTeX tables that a report wrote, and leaves the user's own files.
void remove_report(const std::filesystem::path& folder);

}  // namespace gridfront::detail::experiments
