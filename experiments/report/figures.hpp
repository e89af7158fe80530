// The report's figures. Their names are unique within a case, or within a study for those of several cases.
#pragma once

#include <vector>

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/report/figure.hpp"
#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {

/// An algorithm has one look throughout a study: its place among these.
using Roster = std::vector<std::string>;

[[nodiscard]] inline int look_of(const Roster& roster, const std::string& algorithm) {
  return static_cast<int>(index_of(roster, algorithm));
}

/// Each algorithm's median run, against the bound or the true front. For two or more objectives.
[[nodiscard]] Figure fronts_figure(const ResultStore& store, const CaseFindings& found,
                                   const std::vector<Costs>& true_front, const Roster& roster);
[[nodiscard]] Figure convergence_figure(const CaseFindings& found, const Roster& roster);
[[nodiscard]] Figure boxes_figure(const CaseFindings& found, const Roster& roster);

/// One for each swept key, one for the named cases, and the mean ranks.
[[nodiscard]] std::vector<Figure> sweep_figures(const Study& study, const Findings& findings, const Roster& roster);

/// The compromise in each scenario, searched and unseen.
[[nodiscard]] Figure scenarios_figure(const CaseFindings& found);

/// The sizes, along the front if there is one, and the costs by part. None without designs.
[[nodiscard]] std::vector<Figure> design_figures(const CaseFindings& found);

/// A week of power flows, the state of charge, and the totals by season.
[[nodiscard]] std::vector<Figure> operation_figures(const PowerBalance& balance);

}  // namespace gridfront::detail::experiments
