#include "gridfront/problems/series/synthetic.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/files.hpp"
#include "gridfront/problems/series/pattern.hpp"
#include "gridfront/problems/uncertainty/distribution.hpp"

namespace gridfront {
namespace {

Family family_of(const Config& series) {
  const std::vector<std::string> names = family_names();
  const auto family = static_cast<Family>(std::ranges::find(names, series["distribution"].text) - names.begin());
  const int spreads = static_cast<int>(series.has("sd")) + static_cast<int>(series.has("relative_sd"));
  if (family == Family::rayleigh && spreads > 0) {
    series.fail("is a Rayleigh distribution, whose mean sets its deviation; remove the deviation, or use weibull");
  }
  if (family != Family::rayleigh && spreads != 1) series.fail("needs exactly one of sd and relative_sd");
  return family;
}

Moments moments_at(const Config& series, Family family, const CalendarHour& when) {
  const Config& mean = pattern_at(series["mean"], when);
  Moments moments{mean.number};
  if (series.has("sd")) moments.deviation = pattern_at(series["sd"], when).number;
  if (series.has("relative_sd")) moments.deviation = series["relative_sd"].number * std::abs(mean.number);
  if (const auto rule = impossible_moments(family, moments)) {
    mean.fail(fmt::format("is {} with a deviation of {:g}, in the hour from {:02}:00; {}", mean.text, moments.deviation,
                          when.hour, *rule));
  }
  return moments;
}

}  // namespace

std::vector<Option> distribution_keys() {
  return {Option::choice("distribution", "Each hour's distribution", family_names()),
          pattern_option("mean", "Its mean"), pattern_option("sd", "Its standard deviation").optional(),
          Option::number("relative_sd", "Or that as a share of the mean").at_least(0).optional(),
          Option::number("correlation", "From one hour to the next").between(0, 1).or_default(0)};
}

std::vector<double> draw_hours(const Config& series, Minute first_hour, std::size_t hours, std::uint64_t seed) {
  const Family family = family_of(series);
  const std::uint64_t name = std::stoull(content_hash(series.path).substr(0, 16), nullptr, 16);
  RandomStream random({seed, Purpose::data, name});
  std::vector<double> values = correlated_uniforms(hours, series["correlation"].number, random);
  for (std::size_t hour = 0; hour < hours; ++hour) {
    const CalendarHour when = calendar_hour(first_hour + static_cast<Minute>(hour) * minutes_per_hour);
    values[hour] = quantile(family, moments_at(series, family, when), values[hour]);
  }
  return values;
}

}  // namespace gridfront
