#pragma once

#include <string>

#include "gridfront/experiments/analysis/findings.hpp"

namespace gridfront::detail::experiments {

/// What `run` prints at its end: each algorithm's medians or each case's best, the answer in words, and where to look
/// next.
[[nodiscard]] std::string closing_summary(const ResultStore& store, const Findings& findings, bool has_report);

/// What `exact` prints: the points, and where to look next.
[[nodiscard]] std::string exact_summary(const ResultStore& store, const Registry& registry);

}  // namespace gridfront::detail::experiments
