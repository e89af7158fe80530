// Chooses the axes on which the report's figures show objectives and quality indicators.
#pragma once

#include <vector>

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/report/figure.hpp"

namespace gridfront::detail::experiments {

/// Returns an axis labelled with the objective's name and unit.
[[nodiscard]] Axis axis_of(const Objective& objective);

/// The axis for the quality indicator, such as the hypervolume, that ranks the algorithms of one case (problem
/// configuration). Good algorithms differ in the fourth decimal and poor ones in the first, which a linear axis cannot
/// show together. If the indicator has a known ideal value that no plotted value reaches, the axis therefore shows the
/// distance from that ideal on a logarithmic scale. Otherwise it shows the values themselves.
class IndicatorAxis {
 public:
  /// `values` are all the indicator values that will be plotted. `found` must outlive this object.
  IndicatorAxis(const CaseFindings& found, const std::vector<double>& values);

  [[nodiscard]] const Axis& axis() const { return axis_; }
  /// Converts an indicator value to its coordinate: |value - ideal| / unit_ on a logarithmic axis, and otherwise the
  /// value itself.
  [[nodiscard]] double coordinate_of(double value) const;
  /// Returns a sentence for the figure's caption that says how to read the axis.
  [[nodiscard]] std::string caption_note() const;

 private:
  const Indicator& indicator_;
  Axis axis_;
  /// The distance from the ideal that is plotted as 1. It is 0.01 for the front score (a run's hypervolume divided by
  /// that of the proven bound), whose distance is shown in percent, and 1 for all other indicators.
  double unit_ = 1;
};

}  // namespace gridfront::detail::experiments
