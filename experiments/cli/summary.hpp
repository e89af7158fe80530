#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gridfront/experiments/study/assessment.hpp"

namespace gridfront {

/// "1 seed", "5 seeds".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

/// What `run` prints at its end: a table of each algorithm's medians, the compromise, and where to look next.
[[nodiscard]] std::string closing_summary(const Study& study, const std::vector<RunResult>& runs,
                                          const Assessment& assessment, const std::filesystem::path& folder);

}  // namespace gridfront
