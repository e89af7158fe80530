#pragma once

#include <filesystem>

#include "gridfront/experiments/results/lock.hpp"
#include "gridfront/experiments/results/validated_study.hpp"

namespace gridfront::detail::experiments {

/// Makes the folder the proposed study's, with its inputs frozen, and keeps the work that is there already. Throws
/// InputError rather than touch files that are not a study's, or spoil a study's unless told to `overwrite`. The lock
/// must be within its gate.
[[nodiscard]] ResultStore prepare_folder(const ValidatedStudy& validated, const std::filesystem::path& folder,
                                         const FolderLock& lock, bool overwrite);

/// Removes the page, figures and LaTeX tables that a report wrote, and leaves the user's own.
void remove_report(const std::filesystem::path& folder);

}  // namespace gridfront::detail::experiments
