// How numbers, tables and paths are shown to people.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gridfront/framework/problem.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {

using Rows = std::vector<std::vector<std::string>>;

/// The first column to the left and the others to the right.
[[nodiscard]] std::string aligned(const Rows& rows);

/// "1 seed", "5 seeds".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

/// Each gives "-" for a value that is not defined.
[[nodiscard]] std::string shown(double value);
[[nodiscard]] std::string shown_scaled(double value);
[[nodiscard]] std::string shown_percent(double share);
/// A percentage with two significant digits, however small, rounded up as a bound must be.
[[nodiscard]] std::string shown_gap(double share);

/// "0.032", "<0.0001".
[[nodiscard]] std::string shown_p(double p_value);
/// "40 s", "3 min 20 s", "2 h 5 min".
[[nodiscard]] std::string shown_duration(double seconds);

/// "Self sufficiency", for a label or the start of a sentence.
[[nodiscard]] std::string titled(std::string words);

/// "profit 485247, self_sufficiency 0.8769".
[[nodiscard]] std::string listed(const std::vector<Objective>& objectives, const Costs& costs);

/// In quotes, if a shell would otherwise split or expand it.
[[nodiscard]] std::string shell_word(const std::string& text);

/// The command that prints a solution, safe to paste into a shell.
[[nodiscard]] std::string schedule_hint(const std::filesystem::path& folder, const std::string& solution);

}  // namespace gridfront::detail::experiments
