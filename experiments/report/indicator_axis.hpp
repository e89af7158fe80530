// Chooses the axes on which the report's figures show objectives and quality indicators.
#pragma once

#include <vector>

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/report/figure.hpp"

namespace gridfront::detail::experiments {

/// Returns an axis labelled with the objective's name and unit.
[[nodiscard]] Axis axis_of(const Objective& objective);

/// The axis for the indicator that ranks a case's algorithms. Good algorithms differ in the fourth decimal and poor
/// ones in the first, which a linear axis cannot show together. If the indicator has a known ideal value that no
/// plotted value reaches, the axis therefore shows the distance from that ideal on a logarithmic scale. Otherwise it
/// shows the values themselves.
class IndicatorAxis {
 public:
  /// `values` are all the indicator values that will be plotted.
  IndicatorAxis(const CaseFindings& found, const std::vector<double>& values);

  [[nodiscard]] const Axis& axis() const { return axis_; }
  /// Converts an indicator value to its coordinate on the axis.
  [[nodiscard]] double coordinate_of(double value) const;
  /// Returns a sentence for the figure's caption that says how to read the axis.
  [[nodiscard]] std::string caption_note() const;

 private:
  const Indicator& indicator_;
  Axis axis_;
  double unit_ = 1;
};

}  // namespace gridfront::detail::experiments
