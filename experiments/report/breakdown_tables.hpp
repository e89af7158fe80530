// Tables of results by season, on unseen scenarios and against the exact optima. Each is a header alone if no case has
// such results.
#pragma once

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// One case: a row for each objective of its compromise and its exact optima.
[[nodiscard]] TextTable seasons_table(const CaseFindings& found);
/// A row for each objective of each case's compromise.
[[nodiscard]] TextTable seasons_table(std::span<const CaseFindings> cases);

/// A row for each objective of each case's compromise: where it was searched and where not, beside doing nothing.
[[nodiscard]] TextTable unseen_table(std::span<const CaseFindings> cases);

/// A row for each objective of each case: the best that any run found, the exact optimum and its bound.
[[nodiscard]] TextTable optima_table(std::span<const CaseFindings> cases);

}  // namespace gridfront::detail::experiments
