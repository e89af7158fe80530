#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "gridfront/experiments/report/figures.hpp"
#include "gridfront/experiments/report/indicator_axis.hpp"
#include "gridfront/experiments/report/text_tables.hpp"
#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

/// One thing that varies between the cases: a swept key, or the named case.
struct Factor {
  std::string name;
  std::vector<std::string> values = {};  ///< One a case.
};

std::vector<std::string> distinct(const std::vector<std::string>& values) {
  std::vector<std::string> kept;
  std::set<std::string> seen;
  std::ranges::copy_if(values, std::back_inserter(kept),
                       [&](const std::string& value) { return seen.insert(value).second; });
  return kept;
}

std::vector<Factor> factors_of(const Study& study) {
  std::vector<Factor> factors = {{"case"}};
  for (const std::string& key : short_keys(study.swept_keys)) factors.push_back({key});
  for (const CasePlan& plan : study.cases) {
    factors.front().values.push_back(plan.variant);
    for (std::size_t i = 0; i < plan.swept.size(); ++i) factors[i + 1].values.push_back(plan.swept[i]);
  }
  std::erase_if(factors, [](const Factor& factor) { return distinct(factor.values).size() < 2; });
  return factors;
}

/// A key's name ends in its unit.
std::string label_of_key(const std::string& key) {
  static const std::map<std::string, std::string> units = {
      {"_kwh", "kWh"}, {"_kw", "kW"}, {"_minutes", "min"}, {"_s", "s"}};
  for (const auto& [ending, unit] : units) {
    if (key.ends_with(ending)) return fmt::format("{} ({})", titled(key.substr(0, key.size() - ending.size())), unit);
  }
  return titled(key);
}

/// Draws values of the cases against one factor. Numbers lie along the bottom, and names are listed down the side.
class FactorPlot {
 public:
  explicit FactorPlot(const Factor& factor) {
    const std::vector<std::string> levels = distinct(factor.values);
    const auto number_of = [](const std::string& value) { return parse_number(value).value_or(infinity); };
    has_numbers_ =
        std::ranges::all_of(levels, [&](const std::string& value) { return std::isfinite(number_of(value)); });
    for (const std::string& value : factor.values) {
      places_.push_back(has_numbers_ ? number_of(value)
                                     : static_cast<double>(std::ranges::find(levels, value) - levels.begin()));
    }
    const auto [least, most] = std::ranges::minmax(places_);
    const bool crowds_low_end = least > 0 && most >= 15 * least && median(places_) < (least + most) / 3;
    axis_ = has_numbers_ ? Axis{label_of_key(factor.name), crowds_low_end} : Axis::of_names(levels, true);
    if (!has_numbers_) return;

    // The values themselves make the best ticks, if they stand clear of each other.
    std::set<double> positions;
    for (const double place : places_) positions.insert(crowds_low_end ? std::log(place) : place);
    const double span = *positions.rbegin() - *positions.begin();
    if (std::ranges::adjacent_find(positions, [&](double one, double next) { return next - one < span / 7; }) !=
        positions.end())
      return;
    for (const std::string& level : levels) axis_.ticks.push_back({number_of(level), level});
  }

  [[nodiscard]] Panel panel(const Axis& values) const {
    return has_numbers_ ? Panel{axis_, values, {}, 230}
                        : Panel{values, axis_, {}, 30 + 26 * static_cast<double>(axis_.ticks.size())};
  }

  /// Cases at one place give their median, and a NaN leaves a case out.
  [[nodiscard]] Trail trail(const std::string& title, int look, bool is_bound,
                            const std::function<double(std::size_t)>& value_of_case) const {
    std::map<double, std::vector<double>> samples;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (const double value = value_of_case(i); std::isfinite(value)) samples[places_[i]].push_back(value);
    }
    const Mark along = is_bound ? Mark::dashed_line : Mark::marked_line;
    const Mark apart = is_bound ? Mark::cross : Mark::points;
    Trail trail{samples.empty() ? "" : title, has_numbers_ ? along : apart, look};
    for (const auto& [place, sample] : samples) {
      trail.x.push_back(place);
      trail.y.push_back(median(sample));
    }
    if (!has_numbers_) std::swap(trail.x, trail.y);
    return trail;
  }

 private:
  bool has_numbers_ = false;
  std::vector<double> places_;
  Axis axis_;
};

double best_found(const CaseFindings& found, std::size_t objective) {
  const Objective& own = found.plan.objectives[objective];
  double least = infinity;
  for (const RunScore& run : found.runs) least = std::fmin(least, own.flip(run.quality.best[objective]));
  return own.flip(least);
}

/// For each case, the values of all factors but one; or nothing, if there would be too many lines to follow.
std::vector<std::string> settings_beside(const std::vector<Factor>& factors, const Factor& shown,
                                         std::size_t lines_each) {
  constexpr std::size_t most_lines = 6;
  std::vector<std::string> settings(shown.values.size());
  for (const Factor& factor : factors) {
    for (std::size_t i = 0; &factor != &shown && i < settings.size(); ++i) {
      settings[i] += (settings[i].empty() ? "" : ", ") + (parse_number(factor.values[i]) ? factor.name + " " : "") +
                     factor.values[i];
    }
  }
  if (distinct(settings).size() * lines_each > most_lines) std::ranges::fill(settings, "");
  return settings;
}

std::string pooling_words(const std::vector<Factor>& factors, const std::vector<std::string>& lines) {
  return factors.size() > 1 && lines.size() == 1 ? " Each point is the median over the other settings." : "";
}

Figure objectives_figure(const std::vector<CaseFindings>& cases, const std::vector<Factor>& factors,
                         const Factor& factor) {
  const FactorPlot plot(factor);
  const std::vector<std::string> settings = settings_beside(factors, factor, 1);
  const std::vector<std::string> lines = distinct(settings);
  const std::vector<Objective>& objectives = cases.front().plan.objectives;
  Figure figure{"objectives", fmt::format("The best value of each objective that any run found, by {}.{}", factor.name,
                                          pooling_words(factors, lines))};
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    Panel& panel = figure.panels.emplace_back(plot.panel(axis_of(objectives[k])));
    for (const std::string& line : lines) {
      panel.trails.push_back(
          plot.trail(line.empty() ? "best found" : line, look_of(lines, line), false,
                     [&](std::size_t i) { return settings[i] == line ? best_found(cases[i], k) : infinity; }));
    }
    for (const std::string& line : lines) {
      panel.trails.push_back(plot.trail("proven bound", black, true, [&](std::size_t i) {
        return settings[i] == line && cases[i].bounds() != nullptr ? objectives[k].flip(cases[i].bounds()->ideal()[k])
                                                                   : infinity;
      }));
    }
  }
  figure.columns = std::min<std::size_t>(2, figure.panels.size());
  return figure;
}

Figure algorithms_figure(const std::vector<CaseFindings>& cases, const std::vector<Factor>& factors,
                         const Factor& factor, const Roster& roster) {
  std::vector<IndicatorAxis> scales;
  for (const CaseFindings& found : cases) {
    std::vector<double> medians;
    for (const Spread& spread : found.headline().spreads) medians.push_back(spread.median);
    scales.emplace_back(found, medians);
  }
  const auto is_plain = [](const IndicatorAxis& scale) { return !scale.axis().is_logarithmic; };
  const auto plain = std::ranges::find_if(scales, is_plain);
  const IndicatorAxis& common = plain != scales.end() ? *plain : scales.front();

  const FactorPlot plot(factor);
  Panel panel = plot.panel(common.axis());
  const std::vector<std::string> settings = settings_beside(factors, factor, roster.size());
  const std::vector<std::string> lines = distinct(settings);
  for (const std::string& line : lines) {
    for (const std::string& name : roster) {
      const auto place_of_case = [&](std::size_t i) {
        const auto own = static_cast<std::size_t>(look_of(cases[i].plan.algorithms, name));
        if (settings[i] != line || own == cases[i].plan.algorithms.size()) return infinity;
        return (is_plain(common) ? common : scales[i]).place_of(cases[i].headline().spreads[own].median);
      };
      panel.trails.push_back(plot.trail(line.empty() ? name : fmt::format("{}, {}", name, line),
                                        static_cast<int>(panel.trails.size()), false, place_of_case));
    }
  }
  return {"algorithms",
          fmt::format("Each algorithm's median {}, by {}.{} {}", cases.front().headline().indicator.label, factor.name,
                      pooling_words(factors, lines), common.reading()),
          {panel}};
}

Figure ranks_figure(const Ranking& ranking, const Roster& roster) {
  const auto count = static_cast<double>(ranking.algorithms.size());
  Panel panel{{.label = "Mean rank", .low = 0.9, .high = count + 0.1},
              Axis::of_names(ranking.algorithms, true),
              {},
              20 + 28 * count};
  for (std::size_t i = 0; i < ranking.algorithms.size(); ++i) {
    panel.trails.push_back(
        {"", Mark::points, look_of(roster, ranking.algorithms[i]), {ranking.mean_ranks[i]}, {static_cast<double>(i)}});
  }
  return {"ranks", "Each algorithm's mean rank over the cases, from 1 for the best median.", {panel}};
}

}  // namespace

std::vector<Figure> sweep_figures(const Study& study, const Findings& findings, const Roster& roster) {
  const std::vector<CaseFindings>& cases = findings.cases;
  const std::vector<Factor> factors = factors_of(study);
  // The best values of benchmark problems are known, and say nothing.
  const bool shows_objectives = share_objectives(cases) && !cases.front().has_true_front;
  std::vector<Figure> figures;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const std::size_t first = figures.size();
    if (shows_objectives) figures.push_back(objectives_figure(cases, factors, factors[i]));
    if (share_headline(cases)) figures.push_back(algorithms_figure(cases, factors, factors[i], roster));
    for (std::size_t k = first; k < figures.size(); ++k)
      figures[k].name = fmt::format("sweep-{}-{}", i + 1, figures[k].name);
  }
  // The mean ranks of two say the same thing twice.
  if (findings.ranking && findings.ranking->algorithms.size() > 2)
    figures.push_back(ranks_figure(*findings.ranking, roster));
  return figures;
}

}  // namespace gridfront
