// The tables that people read, in a form that the console, the page and LaTeX all show.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <utility>

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/wording.hpp"

namespace gridfront::detail::experiments {

struct TextTable {
  std::string caption;
  Rows rows;                                                ///< The header first.
  std::set<std::pair<std::size_t, std::size_t>> best = {};  ///< The cells to stress, by row and column.
};

/// A value of the case's headline indicator.
[[nodiscard]] std::string shown_headline(const CaseFindings& found, double value);

/// A row an algorithm, with its medians.
[[nodiscard]] TextTable medians_table(const CaseFindings& found);
/// A row for each pair of algorithms in each of the cases.
[[nodiscard]] TextTable tests_table(std::span<const CaseFindings> cases);
/// The first `count` points.
[[nodiscard]] TextTable exact_table(const CasePlan& plan, const Baseline& baseline, std::size_t count);

/// A row a case: its best algorithm and its compromise.
[[nodiscard]] TextTable cases_table(std::span<const CaseFindings> cases);
/// A row a case and a column an algorithm.
[[nodiscard]] TextTable matrix_table(std::span<const CaseFindings> cases);
[[nodiscard]] TextTable ranks_table(const Ranking& ranking, std::size_t cases);

/// Of all the cases, in the order in which they first appear.
[[nodiscard]] std::vector<std::string> algorithms_in(std::span<const CaseFindings> cases);
[[nodiscard]] bool share_objectives(std::span<const CaseFindings> cases);
[[nodiscard]] bool share_headline(std::span<const CaseFindings> cases);

}  // namespace gridfront::detail::experiments
