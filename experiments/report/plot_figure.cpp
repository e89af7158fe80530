#include "gridfront/experiments/report/plot_figure.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/solution.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {
namespace {

using SeriesStyle = Design::Plot::Series::Style;

/// The share of the distance between two neighbouring positions that their bars fill.
constexpr double bar_group_width = 0.8;

std::set<double> bar_positions(const Design::Plot& plot) {
  std::set<double> positions;
  for (const Design::Plot::Series& series : plot.series) {
    if (series.style != SeriesStyle::bars) continue;
    std::ranges::copy_if(series.x, std::inserter(positions, positions.end()),
                         [](double x) { return std::isfinite(x); });
  }
  return positions;
}

/// The least distance between two positions, or 1 if there are fewer than two.
double least_spacing(const std::set<double>& positions) {
  double least = infinity;
  double previous = -infinity;
  for (const double position : positions) {
    least = std::min(least, position - previous);
    previous = position;
  }
  return positions.size() < 2 ? 1 : least;
}

/// `offset` is the distance from each x to its bar's left edge.
PlotSeries vertical_bars(const Design::Plot::Series& series, int colour, double offset, double width) {
  PlotSeries bars{series.label, Mark::bar, colour};
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    bars.x.push_back(series.x[i] + offset);
    bars.x_end.push_back(series.x[i] + offset + width);
    bars.y.push_back(std::min(series.y[i], 0.0));
    bars.y_end.push_back(std::max(series.y[i], 0.0));
  }
  return bars;
}

}  // namespace

Figure plot_figure(const Design::Plot& plot) {
  const std::set<double> positions = bar_positions(plot);
  const double group_width = bar_group_width * least_spacing(positions);
  const auto bar_series = std::ranges::count(plot.series, SeriesStyle::bars, &Design::Plot::Series::style);

  Panel panel{{plot.x_label}, {plot.y_label}};
  std::vector<PlotSeries> in_front;
  std::vector<std::string> labels;
  for (const Design::Plot::Series& series : plot.series) {
    if (index_of(labels, series.label) == labels.size()) labels.push_back(series.label);
    const auto colour = static_cast<int>(index_of(labels, series.label));
    if (series.style == SeriesStyle::bars) {
      const double width = group_width / static_cast<double>(bar_series);
      const double offset = static_cast<double>(panel.series.size()) * width - group_width / 2;
      panel.series.push_back(vertical_bars(series, colour, offset, width));
    } else {
      in_front.push_back(
          {series.label, series.style == SeriesStyle::line ? Mark::line : Mark::points, colour, series.x, series.y});
    }
  }
  if (!positions.empty()) {
    panel.series.push_back(
        {"", Mark::line, black, {*positions.begin() - group_width / 2, *positions.rbegin() + group_width / 2}, {0, 0}});
  }
  panel.series.insert(panel.series.end(), in_front.begin(), in_front.end());
  return {case_slug(plot.name), plot.caption, {panel}};
}

}  // namespace gridfront::detail::experiments
