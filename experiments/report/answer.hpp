// What a study found, in words. Each function gives one or two sentences, or none where there is nothing to say.
#pragma once

#include <string>

#include "gridfront/experiments/analysis/findings.hpp"

namespace gridfront::detail::experiments {

/// Which algorithm won, and whether significantly.
[[nodiscard]] std::string winner_words(const CaseFindings& found);
/// How far the winner is from the optimum.
[[nodiscard]] std::string distance_words(const CaseFindings& found);
[[nodiscard]] std::string compromise_words(const CaseFindings& found);
/// How much the proven envelope and the exact points differ, which is how much a front score may understate.
[[nodiscard]] std::string envelope_words(const CasePlan& plan, const Baseline& baseline);

/// The same over several cases.
[[nodiscard]] std::string winner_words(const Findings& findings);
[[nodiscard]] std::string distance_words(const Findings& findings);
[[nodiscard]] std::string compromise_words(const Findings& findings);

/// Which algorithms had a second stage; empty if none.
[[nodiscard]] std::string local_search_words(const CaseFindings& found);
/// In what the compromise falls behind doing nothing; empty if in nothing.
[[nodiscard]] std::string sacrifice_words(const CaseFindings& found);

}  // namespace gridfront::detail::experiments
