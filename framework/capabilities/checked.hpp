// Checked calls to a problem's capabilities, the optional interfaces that capabilities.hpp lists. Each function finds
// the interface, calls it and checks the result, for example that its arrays have the right lengths. A mistake in a
// user's problem then gives a std::invalid_argument that names the mistake, instead of a crash while the report is
// drawn.
//
// Wherever it appears, `variables` holds the decision variables of one solution.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/framework/capabilities.hpp"

namespace gridfront::detail {

/// The problem's audit(), completed to one objective and one magnitude for each of the problem's objectives. A missing
/// magnitude is 0, and a missing objective comes from evaluating the solution again.
[[nodiscard]] Audit audit_of(const Problem& problem, std::span<const double> variables);

/// Checks that the columns of a table from a problem have the same length. The message calls the table `what`.
void require_equal_columns(const Table& table, std::string_view what);

/// The solution's design: the sizes of the equipment that it builds, and its cost items. Empty without HasDesign.
[[nodiscard]] std::optional<Design> design_of(const Problem& problem, std::span<const double> variables);

/// The decision variables of the solution that installs no equipment, from which the report measures gains. Empty
/// without HasDesign, or if the problem has no such solution.
[[nodiscard]] std::optional<std::vector<double>> build_nothing_of(const Problem& problem);

/// The solution's power flows over time, with one balance for each energy carrier. Empty without HasPowerBalance.
[[nodiscard]] std::vector<PowerBalance> power_balances_of(const Problem& problem, std::span<const double> variables);
/// The solution's objectives in each season. Empty unless the problem gives them through HasBreakdown.
[[nodiscard]] std::vector<HasBreakdown::Item> seasons_of(const Problem& problem, std::span<const double> variables);
/// The solution's objectives in each scenario of the search. Empty unless the problem gives them through HasBreakdown.
[[nodiscard]] std::vector<HasBreakdown::Item> scenarios_of(const Problem& problem, std::span<const double> variables);

/// A version of the problem on scenarios that the search never sees, for testing solutions out of sample. Null if the
/// problem has none; see HasBreakdown::unseen().
[[nodiscard]] const Problem* unseen_form_of(const Problem& problem);

/// The smallest budget, in evaluations, with which the problem's local search on one solution is worth starting. It is
/// 0 if the problem does not offer local search.
[[nodiscard]] std::size_t min_local_search_evaluations_of(const Problem& problem);

/// What the problem offers, in words: "an exact model", "a design" and so on.
[[nodiscard]] std::vector<std::string> capability_names(const Problem& problem);

}  // namespace gridfront::detail
