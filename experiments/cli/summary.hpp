#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gridfront/experiments/study/assessment.hpp"

namespace gridfront {

/// What `run` prints at its end: a table of each algorithm's medians, the baseline if there is one, the compromise, and
/// where to look next.
[[nodiscard]] std::string closing_summary(const Study& study, const std::vector<RunResult>& runs,
                                          const Assessment& assessment, const Baseline* baseline,
                                          const std::filesystem::path& folder);

/// What `exact` prints: every point, and where to look next.
[[nodiscard]] std::string exact_summary(const Study& study, const Baseline& baseline,
                                        const std::filesystem::path& folder);

}  // namespace gridfront
