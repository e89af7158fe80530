// Calls a problem's capabilities and checks the shape of what they return. A mistake in a user's problem then gives a
// std::invalid_argument that names it, instead of a crash while the report is drawn.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/capabilities.hpp"

namespace gridfront::detail {

/// Empty if the problem does not offer a design.
[[nodiscard]] std::optional<Design> design_of(const Problem& problem, std::span<const double> variables);

/// The variables for building nothing. Empty if the problem has no such solution.
[[nodiscard]] std::optional<std::vector<double>> build_nothing_of(const Problem& problem);

/// Each of these is empty if the problem does not offer it.
[[nodiscard]] std::vector<PowerBalance> power_balances_of(const Problem& problem, std::span<const double> variables);
[[nodiscard]] std::vector<HasBreakdown::Item> seasons_of(const Problem& problem, std::span<const double> variables);
[[nodiscard]] std::vector<HasBreakdown::Item> scenarios_of(const Problem& problem, std::span<const double> variables);

/// The problem on scenarios that the search never sees, or null.
[[nodiscard]] const Problem* unseen_form_of(const Problem& problem);

/// 0 if the problem does not offer local search.
[[nodiscard]] std::size_t min_local_search_evaluations_of(const Problem& problem);

/// What the problem offers, in words: "an exact model", "a design" and so on.
[[nodiscard]] std::vector<std::string> capability_names(const Problem& problem);

}  // namespace gridfront::detail
