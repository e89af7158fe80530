#include "gridfront/experiments/report/figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::experiments {
namespace {

std::string power_of_ten(int exponent) {
  if (exponent >= -3 && exponent <= 4) return fmt::format("{:g}", std::pow(10.0, exponent));
  constexpr std::array<std::string_view, 10> raised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = exponent < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(exponent))) text += raised[digit - '0'];
  return text;
}

std::vector<Tick> even_ticks(double low, double high, double most) {
  const double least_step = (high - low) / most;
  const double decade = std::pow(10.0, std::floor(std::log10(least_step)));
  double step = 10 * decade;
  for (const double factor : {5, 2, 1}) step = factor * decade >= least_step ? factor * decade : step;
  std::vector<Tick> ticks;
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
  for (auto i = static_cast<long>(std::ceil(low / step - 1e-9)); static_cast<double>(i) <= high / step + 1e-9; ++i) {
    const double at = static_cast<double>(i) * step;
    ticks.push_back(
        {at, decimals > 7 || step >= 1e8 ? fmt::format("{:.10g}", at) : fmt::format("{:.{}f}", at, decimals)});
  }
  return ticks;
}

std::vector<Tick> logarithmic_ticks(double low, double high, double most) {
  const double decades = std::log10(high / low);
  if (decades < 0.6) return even_ticks(low, high, most * 0.7);
  const bool has_between = 3 * decades <= most + 2;
  const auto stride = static_cast<int>(std::ceil(decades / most));
  std::vector<Tick> ticks;
  for (auto exponent = static_cast<int>(std::floor(std::log10(low))); exponent <= std::log10(high); ++exponent) {
    const double decade = std::pow(10.0, exponent);
    if (exponent % stride == 0)
      ticks.push_back({decade, has_between ? fmt::format("{:g}", decade) : power_of_ten(exponent)});
    for (const double factor : 6 * decades <= most ? std::vector{1.5, 2.0, 3.0, 5.0, 7.0} : std::vector{2.0, 5.0}) {
      if (has_between) ticks.push_back({factor * decade, fmt::format("{:g}", factor * decade)});
    }
  }
  std::erase_if(ticks, [&](const Tick& tick) { return tick.at < low || tick.at > high; });
  return ticks;
}

void settle(Axis& axis, const std::vector<const std::vector<double>*>& series, double most_ticks) {
  double low = infinity;
  double high = -infinity;
  for (const std::vector<double>* values : series) {
    for (const double value : *values) {
      const double place = axis.is_logarithmic ? std::log(value) : value;
      if (!std::isfinite(place)) continue;
      low = std::min(low, place);
      high = std::max(high, place);
    }
  }
  if (low > high) low = high = 0;
  const double size = std::max(std::abs(low), std::abs(high));
  const double margin = high - low > 1e-9 * size ? 0.04 * (high - low) : std::max(0.05 * size, size == 0 ? 1.0 : 0.0);
  const auto value_at = [&](double place) { return axis.is_logarithmic ? std::exp(place) : place; };
  if (std::isnan(axis.low)) axis.low = value_at(low - margin);
  if (std::isnan(axis.high)) axis.high = value_at(high + margin);
  if (axis.ticks.empty())
    axis.ticks = (axis.is_logarithmic ? logarithmic_ticks : even_ticks)(axis.low, axis.high, most_ticks);
}

}  // namespace

Axis Axis::of_names(const std::vector<std::string>& names, bool from_top) {
  Axis axis{.label = "", .low = -0.6, .high = static_cast<double>(names.size()) - 0.4};
  for (const std::string& name : names) axis.ticks.push_back({static_cast<double>(axis.ticks.size()), name});
  if (from_top) std::swap(axis.low, axis.high);
  return axis;
}

void settle_axes(Panel& panel, double width) {
  std::vector<const std::vector<double>*> across;
  std::vector<const std::vector<double>*> up;
  for (const Trail& trail : panel.trails) {
    across.insert(across.end(), {&trail.x, &trail.x_end});
    up.insert(up.end(), {&trail.y, &trail.y_end});
  }
  const Axis unsettled = panel.x;
  settle(panel.x, across, std::max(3.0, width / 60));
  // Long numbers need more room.
  if (std::ranges::any_of(panel.x.ticks, [](const Tick& tick) { return tick.label.size() > 5; })) {
    settle(panel.x = unsettled, across, std::max(2.5, width / 80));
  }
  settle(panel.y, up, std::max(4.5, panel.height / 32));
}

}  // namespace gridfront::detail::experiments
