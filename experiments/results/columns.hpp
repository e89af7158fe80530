// What is known of the result tables' columns without reading them: which hold text, and which names are taken. A
// case is one problem configuration of a study. analysis/tables.cpp writes the tables.
#pragma once

#include <set>
#include <string_view>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

/// Whether the study has both a sweep and named variants (its key `cases`). Only then is the variant's name different
/// from the case's name, so that it needs a `variant` column.
[[nodiscard]] bool has_variant_column(const Study& study);

/// Whether a column of the table `file` holds text, even where every cell looks like a number or is empty.
[[nodiscard]] bool is_text_column(const Study& study, std::string_view file, std::string_view column);

/// The file names of the tables with objectives that a case can add rows to.
[[nodiscard]] std::set<std::string_view> objective_tables_of(const CasePlan& plan, const Problem& problem);

/// Throws InputError if a case has two objectives of one name, or if an objective would give one of `tables` two
/// columns of one name.
void check_objective_names(const Study& study, const std::set<std::string_view>& tables);

}  // namespace gridfront::detail::experiments
