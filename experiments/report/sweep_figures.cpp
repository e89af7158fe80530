#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "gridfront/experiments/report/figures.hpp"
#include "gridfront/experiments/report/indicator_axis.hpp"
#include "gridfront/experiments/report/text_tables.hpp"
#include "gridfront/experiments/statistics/quantiles.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {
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
  for (std::size_t i = 0; i < study.swept_keys.size(); ++i) {
    if (study.swept_keys[i].starts_with("compromise.weights.")) factors[i + 1].name.insert(0, "weight of ");
  }
  for (const CasePlan& plan : study.cases) {
    factors.front().values.push_back(plan.variant);
    for (std::size_t i = 0; i < plan.swept.size(); ++i) factors[i + 1].values.push_back(plan.swept[i]);
  }
  std::ranges::rotate(factors, factors.begin() + 1);  // A sweep is the question, and the cases are its settings.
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
      places_.push_back(has_numbers_ ? number_of(value) : static_cast<double>(index_of(levels, value)));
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
    const Mark apart = is_bound ? Mark::plus : Mark::points;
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

/// What the figures for one factor share. The other factors' settings get a line each, unless there would be too many.
class FactorFigures {
 public:
  FactorFigures(const std::vector<CaseFindings>& cases, const std::vector<Factor>& factors, const Factor& shown)
      : cases_(cases), name_(shown.name), plot_(shown), settings_(cases.size()), has_others_(factors.size() > 1) {
    constexpr std::size_t most_lines = 6;
    for (const Factor& factor : factors) {
      for (std::size_t i = 0; &factor != &shown && i < cases.size(); ++i) {
        settings_[i] += (settings_[i].empty() ? "" : ", ") + (parse_number(factor.values[i]) ? factor.name + " " : "") +
                        factor.values[i];
      }
    }
    if (distinct(settings_).size() > most_lines) std::ranges::fill(settings_, "");
    lines_ = distinct(settings_);
  }

  [[nodiscard]] Figure best_values() const {
    Figure figure =
        by_objective("objectives", "The best value of each objective that any run found", "best found", best_found);
    for (std::size_t k = 0; k < figure.panels.size(); ++k) {
      const auto bound = [&](const CaseFindings& found) {
        return found.bounds() != nullptr ? found.plan.objectives[k].flip(found.bounds()->ideal()[k]) : infinity;
      };
      std::vector<Trail>& trails = figure.panels[k].trails;
      for (const std::string& line : lines_)  // First, so that it hides no mark.
        trails.insert(trails.begin(), plot_.trail("proven bound", black, true, on_line(line, bound)));
    }
    return figure;
  }

  [[nodiscard]] Figure compromises() const {
    return by_objective(
        "compromise", "The compromise of all runs", "compromise", [](const CaseFindings& found, std::size_t k) {
          return found.compromise ? found.plan.objectives[k].flip(found.compromise->costs[k]) : infinity;
        });
  }

  /// For cases whose indicators can be compared.
  [[nodiscard]] Figure medians(const Roster& roster) const {
    const auto scale_of = [](const CaseFindings& found) {
      std::vector<double> values;
      for (const Spread& spread : found.headline().spreads) values.push_back(spread.median);
      return IndicatorAxis(found, values);
    };
    const auto plain =
        std::ranges::find_if(cases_, [&](const CaseFindings& found) { return !scale_of(found).axis().is_logarithmic; });
    const IndicatorAxis common = scale_of(plain != cases_.end() ? *plain : cases_.front());
    Figure figure = by_algorithm(roster, common.axis(), "median " + cases_.front().headline().indicator.label,
                                 [&](const CaseFindings& found, std::size_t own) {
                                   const double value = found.headline().spreads[own].median;
                                   return plain != cases_.end() ? value : scale_of(found).place_of(value);
                                 });
    figure.caption += " " + common.reading();
    return figure;
  }

  [[nodiscard]] Figure ranks(const Roster& roster) const {
    Axis axis{.label = "Rank", .low = 0.7, .high = static_cast<double>(roster.size()) + 0.3};
    for (std::size_t rank = 1; rank <= roster.size(); rank += 1 + roster.size() / 10)
      axis.ticks.push_back({static_cast<double>(rank), std::to_string(rank)});
    return by_algorithm(roster, axis, "rank, from 1 for the best median",
                        [](const CaseFindings& found, std::size_t own) { return found.headline().ranks[own]; });
  }

 private:
  using ValueAt = std::function<double(const CaseFindings&, std::size_t)>;

  [[nodiscard]] std::function<double(std::size_t)> on_line(
      const std::optional<std::string>& line, const std::function<double(const CaseFindings&)>& value_of) const {
    return [=, this](std::size_t i) { return !line || settings_[i] == *line ? value_of(cases_[i]) : infinity; };
  }

  [[nodiscard]] std::string caption(const std::string& what, bool pools) const {
    return fmt::format("{}, by {}.{}", what, name_,
                       has_others_ && pools ? " Each point is the median over the other settings." : "");
  }

  [[nodiscard]] Figure by_objective(const std::string& name, const std::string& what, const std::string& lone_title,
                                    const ValueAt& value_at) const {
    const std::vector<Objective>& objectives = cases_.front().plan.objectives;
    Figure figure{name, caption(what, lines_.size() == 1), {}, std::min<std::size_t>(2, objectives.size())};
    for (std::size_t k = 0; k < objectives.size(); ++k) {
      Panel& panel = figure.panels.emplace_back(plot_.panel(axis_of(objectives[k])));
      for (const std::string& line : lines_) {
        panel.trails.push_back(
            plot_.trail(line.empty() ? lone_title : line, look_of(lines_, line), false,
                        on_line(line, [&](const CaseFindings& found) { return value_at(found, k); })));
      }
    }
    return figure;
  }

  /// Colours stand for algorithms, so the settings are told apart only where there is just one.
  [[nodiscard]] Figure by_algorithm(const Roster& roster, const Axis& axis, const std::string& what,
                                    const ValueAt& value_at) const {
    const bool pools = roster.size() > 1 || lines_.size() == 1;
    Panel panel = plot_.panel(axis);
    for (const std::string& title : pools ? roster : lines_) {
      const auto value_of = [&](const CaseFindings& found) {
        const std::size_t own = index_of(found.plan.algorithms, pools ? title : roster.front());
        return own < found.plan.algorithms.size() ? value_at(found, own) : infinity;
      };
      panel.trails.push_back(plot_.trail(title, static_cast<int>(panel.trails.size()), false,
                                         on_line(pools ? std::nullopt : std::optional(title), value_of)));
    }
    return {"algorithms", caption((roster.size() > 1 ? "Each algorithm's " : "The ") + what, pools), {panel}};
  }

  const std::vector<CaseFindings>& cases_;
  std::string name_;
  FactorPlot plot_;
  std::vector<std::string> settings_;  ///< One a case.
  std::vector<std::string> lines_;
  bool has_others_;
};

/// Indicators that rest on the pool of runs have a scale of their own for each problem.
bool have_comparable_headlines(const std::vector<CaseFindings>& cases) {
  const CaseFindings& first = cases.front();
  return share_headline(cases) && std::ranges::all_of(cases, [&](const CaseFindings& found) {
           return found.plan.objectives.size() == 1 || found.has_true_front ||
                  found.headline().indicator.column == "front_score" ||
                  found.plan.problem_hash == first.plan.problem_hash;
         });
}

Figure ranks_figure(const Ranking& ranking, const Roster& roster) {
  std::vector<std::string> names = ranking.algorithms;
  const auto rank_of = [&](const std::string& name) { return ranking.mean_ranks[index_of(ranking.algorithms, name)]; };
  std::ranges::stable_sort(names, {}, rank_of);
  const auto count = static_cast<double>(names.size());
  Panel panel{
      {.label = "Mean rank", .low = 0.9, .high = count + 0.1}, Axis::of_names(names, true), {}, 20 + 28 * count};
  for (const std::string& name : names)
    panel.trails.push_back(
        {"", Mark::points, look_of(roster, name), {rank_of(name)}, {static_cast<double>(panel.trails.size())}});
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
    const FactorFigures maker(cases, factors, factors[i]);
    if (shows_objectives) figures.push_back(maker.best_values());
    if (shows_objectives && cases.front().plan.objectives.size() > 1) figures.push_back(maker.compromises());
    if (have_comparable_headlines(cases)) {
      figures.push_back(maker.medians(roster));
    } else if (roster.size() > 1) {
      figures.push_back(maker.ranks(roster));
    }
    for (std::size_t k = first; k < figures.size(); ++k)
      figures[k].name = fmt::format("sweep-{}-{}", i + 1, figures[k].name);
  }
  // The mean ranks of two say the same thing twice.
  if (findings.ranking && findings.ranking->algorithms.size() > 2)
    figures.push_back(ranks_figure(*findings.ranking, roster));
  return figures;
}

}  // namespace gridfront::detail::experiments
