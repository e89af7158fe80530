#pragma once

#include <string>
#include <vector>

#include "gridfront/experiments/analysis/findings.hpp"

namespace gridfront::detail::experiments {

/// The cases that get a section with figures: those named, or else all, or a dozen spread evenly. Throws InputError on
/// a name that no case has.
[[nodiscard]] std::vector<std::size_t> featured_cases(const Study& study, const std::vector<std::string>& names);

/// Writes report.html, figures/ and the LaTeX tables. A figure that cannot be drawn is left out, and returned as a
/// trouble.
[[nodiscard]] Warnings write_report(const ResultStore& store, const Registry& registry, const Findings& findings,
                                    const std::vector<std::size_t>& featured);

}  // namespace gridfront::detail::experiments
