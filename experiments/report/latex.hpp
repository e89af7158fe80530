#pragma once

#include <string>

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// For \input, with the packages booktabs, graphicx and longtable. All cells and the caption stay text.
[[nodiscard]] std::string to_latex(const TextTable& table, std::string_view label);

}  // namespace gridfront::detail::experiments
