// Tables of what solutions build. Each is a header alone if there are no designs.
#pragma once

#include <span>

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// A column for each featured design, and a row for each of their sizes; with `is_full`, also for their costs and
/// facts.
[[nodiscard]] TextTable designs_table(const CasePlan& plan, std::span<const Blueprint> blueprints, bool is_full);

/// A row for each featured design of each case, with its sizes in words.
[[nodiscard]] TextTable designs_table(std::span<const CaseFindings> cases);

}  // namespace gridfront::detail::experiments
