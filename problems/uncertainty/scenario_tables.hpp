// The tables with which a user inspects a problem's scenarios, which are realisations of its uncertain time series.
// read_scenarios() records them once the scenarios have been generated and reduced to a few representatives.
#pragma once

#include <string>

#include "gridfront/problems/uncertainty/scenario_sets.hpp"

namespace gridfront::detail::problems {

/// Adds the tables that `gridfront scenarios` writes to the reader's Inputs: the generated, reduced and unseen
/// (out-of-sample) series, their probabilities, and a summary of the reduction. `by_day` says that the in-sample
/// scenarios are single days, and `reducer` names the reduction method.
void record_scenario_tables(const GeneratedScenarios& sets, bool by_day, const std::string& reducer,
                            const SeriesReader& reader);

}  // namespace gridfront::detail::problems
