// Composes the plain-text summaries that the commands print on the console when they finish. A case is one problem
// configuration of a study.
#pragma once

#include <string>

#include "gridfront/experiments/analysis/findings.hpp"

namespace gridfront::detail::experiments {

/// Returns the summary for `gridfront run`: each algorithm's medians (or with several cases, each case's best
/// algorithm), the conclusions in sentences, and the paths of the result files. The medians are taken over the seeds.
/// `has_report` says whether to name report.html among the files.
[[nodiscard]] std::string closing_summary(const ResultStore& store, const Findings& findings, bool has_report);

/// Returns the summary for `gridfront exact`: the exact solver's points and bounds, and the path of their table. A
/// design that fails adds an error to `warnings`.
[[nodiscard]] std::string exact_summary(const ResultStore& store, const Registry& registry, Warnings& warnings);

}  // namespace gridfront::detail::experiments
