// Turns a plot that a problem supplies with a solution's Design into a figure of the report.
#pragma once

#include "gridfront/experiments/report/figure.hpp"
#include "gridfront/framework/capabilities/design.hpp"

namespace gridfront::detail::experiments {

/// Series with the same label share a colour. Bars are drawn behind the other series, with a line at 0, and several
/// series of bars stand side by side.
[[nodiscard]] Figure plot_figure(const Design::Plot& plot);

}  // namespace gridfront::detail::experiments
