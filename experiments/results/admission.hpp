#pragma once

#include <filesystem>

#include "gridfront/experiments/results/lock.hpp"
#include "gridfront/experiments/results/proposal.hpp"

namespace gridfront {

/// Makes the folder the proposed study's, with its inputs frozen, and keeps the work that is there already. Throws
/// InputError rather than touch files that are not a study's, or spoil a study's unless told to `overwrite`. The lock
/// must be within its gate.
[[nodiscard]] ResultStore admit(const Proposal& proposal, const std::filesystem::path& folder, const FolderLock& lock,
                                bool overwrite);

/// Removes the page, figures and LaTeX tables that a report wrote, and leaves the user's own.
void remove_report(const std::filesystem::path& folder);

}  // namespace gridfront
