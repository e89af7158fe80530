// Formats numbers, tables and shell commands for people to read, on the console and in the report. These functions
// round their numbers, so stored results do not use them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {

/// The cells of a table, row by row.
using Rows = std::vector<std::vector<std::string>>;

/// Lays the rows out as plain text, with the first column aligned left and the other columns aligned right.
[[nodiscard]] std::string format_table(const Rows& rows);

/// Returns a count with its noun in the singular or plural, such as "1 seed" or "5 seeds".
[[nodiscard]] std::string format_count(std::size_t count, std::string_view noun);

/// Formats an objective value, with fewer decimals the larger it is. This function and the next three return "-" for a
/// NaN or an infinity.
[[nodiscard]] std::string format_value(double value);
/// Formats a normalised quality indicator, such as a hypervolume, with five decimals.
[[nodiscard]] std::string format_indicator(double value);
/// Formats a fraction as a percentage with two decimals, such as "12.50 %" for 0.125.
[[nodiscard]] std::string format_percent(double share);
/// Formats a relative optimality gap as a percentage with two significant digits, down to "<0.0001 %". The value is
/// rounded up, so that the printed figure is still a valid bound.
[[nodiscard]] std::string format_gap(double share);

/// Turns a formatted number such as "-12345.60" into "-12,345.60".
[[nodiscard]] std::string with_thousands_commas(std::string number);

/// Smaller p-values than this are printed as "<0.0001".
inline constexpr double min_formatted_p = 1e-4;

/// Formats a p-value, such as "0.0320" or "<0.0001".
[[nodiscard]] std::string format_p_value(double p_value);
/// Formats a duration, such as "40 s", "3 min 20 s" or "2 h 5 min".
[[nodiscard]] std::string format_duration(double seconds);

/// Turns an identifier such as "self_sufficiency" into "Self sufficiency", for a label or the start of a sentence.
[[nodiscard]] std::string format_title(std::string words);

/// Lists a solution's objectives, such as "profit 485247, self_sufficiency 0.8769". In `costs` the maximised objectives
/// are negated; the text restores their sign.
[[nodiscard]] std::string format_objectives(const std::vector<Objective>& objectives, const Costs& costs);

/// Returns the text as one shell argument, in quotes if a shell would otherwise split or expand it.
[[nodiscard]] std::string shell_quote(const std::string& text);

/// Returns the `gridfront schedule` command that prints a stored solution, safe to paste into a shell.
[[nodiscard]] std::string schedule_hint(const std::filesystem::path& folder, const std::string& solution);

}  // namespace gridfront::detail::experiments
