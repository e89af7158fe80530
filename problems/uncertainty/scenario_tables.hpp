#pragma once

#include <string>

#include "gridfront/problems/uncertainty/scenario_sets.hpp"

namespace gridfront::detail::problems {

/// Offers the reader's Inputs the tables that `gridfront scenarios` writes.
void record_scenario_tables(const GeneratedScenarios& made, bool by_day, const std::string& reducer,
                            const SeriesReader& reader);

}  // namespace gridfront::detail::problems
