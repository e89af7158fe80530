// Explains in English why runs end far from the exact solver's bound, for the report and the console. The best known
// solution (see best_known.hpp) divides that gap in two: what no known solution closes, and what the search missed.
// Each function returns an empty string if there is nothing to say.
#pragma once

#include <string>

#include "gridfront/experiments/analysis/findings.hpp"

namespace gridfront::detail::experiments {

/// Splits the gap of the best algorithm's median run, if the best known solution is clearly away from the bound. Also
/// says if the front score is measured against the best known front.
[[nodiscard]] std::string describe_gap_parts(const CaseFindings& found);
/// Says in how many cases the front score is measured against the best known front.
[[nodiscard]] std::string describe_gap_parts(const Findings& findings);

}  // namespace gridfront::detail::experiments
