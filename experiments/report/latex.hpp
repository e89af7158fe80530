// Writes a table of the report as LaTeX, for use in a paper.
#pragma once

#include <string>

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// Returns a file for \input that needs the packages booktabs, graphicx and longtable. The table's label is
/// "tab:<label>". The cells and the caption are escaped, so that LaTeX cannot interpret them as commands.
[[nodiscard]] std::string to_latex(const TextTable& table, std::string_view label);

}  // namespace gridfront::detail::experiments
