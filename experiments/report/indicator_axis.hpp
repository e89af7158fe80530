#pragma once

#include <vector>

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/report/figure.hpp"

namespace gridfront::detail::experiments {

[[nodiscard]] Axis axis_of(const Objective& objective);

/// Good algorithms differ in the fourth decimal and poor ones in the first. Where all values fall short of a known
/// ideal, this therefore shows by how much, on a logarithmic axis; otherwise it shows the values themselves.
class IndicatorAxis {
 public:
  /// `values` are all that will be shown.
  IndicatorAxis(const CaseFindings& found, const std::vector<double>& values);

  [[nodiscard]] const Axis& axis() const { return axis_; }
  [[nodiscard]] double place_of(double value) const;
  /// For a caption.
  [[nodiscard]] std::string reading() const;

 private:
  const Indicator& indicator_;
  Axis axis_;
  double unit_ = 1;
};

}  // namespace gridfront::detail::experiments
