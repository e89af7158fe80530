#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "gridfront/experiments/report/figures.hpp"
#include "gridfront/experiments/report/indicator_axis.hpp"
#include "gridfront/experiments/wording.hpp"

namespace gridfront::detail::experiments {
namespace {

/// With an even count, the better of the two in the middle.
std::size_t median_run(const CaseFindings& found, std::size_t algorithm) {
  const Indicator& indicator = found.headline().indicator;
  const std::vector<double> sample = found.sample(algorithm, indicator);
  std::vector<std::size_t> seeds(sample.size());
  std::iota(seeds.begin(), seeds.end(), 0);
  const Objective order{"", "", indicator.sense};
  std::ranges::stable_sort(
      seeds, {}, [&](std::size_t seed) { return std::isnan(sample[seed]) ? infinity : order.flip(sample[seed]); });
  return algorithm * sample.size() + seeds[(seeds.size() - 1) / 2];
}

/// Good fronts lie on top of each other, so each shows every few points, and at its own `phase` from 0 to 1.
std::vector<Costs> thinned(const std::vector<Costs>& front, std::size_t count, double phase) {
  if (front.size() <= count) return front;
  std::vector<Costs> kept;
  for (std::size_t i = 0; i < count; ++i) {
    kept.push_back(front[static_cast<std::size_t>((static_cast<double>(i) + phase) * static_cast<double>(front.size()) /
                                                  static_cast<double>(count))]);
  }
  return kept;
}

/// The bound on one objective, along the range of another and whatever the rest are.
std::vector<Costs> envelope_of(const BoundFront& bounds, std::size_t across, std::size_t up) {
  constexpr int pieces = 400;
  Costs point(bounds.origin().size(), infinity);
  point[across] = bounds.ideal()[across];
  point[up] = bounds.origin()[up];
  std::vector<Costs> line = {point};
  for (int piece = 0; piece <= pieces; ++piece) {
    point[across] = std::lerp(bounds.ideal()[across], bounds.origin()[across], static_cast<double>(piece) / pieces);
    point[up] = std::min(floor_of(bounds.cuts(), up, point), bounds.origin()[up]);
    line.push_back(point);
  }
  return line;
}

/// By what share of each range a point would have to improve in both objectives to reach the envelope.
double distance_to(const BoundFront& bounds, const Costs& point) {
  double within = 0;
  double beyond = 1;
  for (int halving = 0; halving < 30; ++halving) {
    const double share = (within + beyond) / 2;
    const Costs moved = {point[0] - share * bounds.range_of(0), point[1] - share * bounds.range_of(1)};
    (moved[1] >= bounds.ideal()[1] && moved[0] >= floor_of(bounds.cuts(), 0, moved) ? within : beyond) = share;
  }
  return within;
}

struct FrontsView {
  const CaseFindings& found;
  const Roster& roster;
  const std::vector<Costs>& true_front;
  std::vector<std::vector<Costs>> fronts;
  std::size_t most_points = 0;

  [[nodiscard]] Panel projection(std::size_t across, std::size_t up) const {
    const std::vector<Objective>& objectives = found.plan.objectives;
    Panel panel{axis_of(objectives[across]), axis_of(objectives[up])};
    const auto add = [&](const std::string& title, Mark mark, int look, const std::vector<Costs>& points) {
      if (points.empty()) return;
      Trail& trail = panel.trails.emplace_back(Trail{title, mark, look});
      for (const Costs& point : points) {
        trail.x.push_back(objectives[across].flip(point[across]));
        trail.y.push_back(objectives[up].flip(point[up]));
      }
    };
    add("true front", Mark::specks, grey, thinned(true_front, 400, 0));
    if (found.bounds() != nullptr) add("proven bound", Mark::line, black, envelope_of(*found.bounds(), across, up));
    for (std::size_t i = 0; i < fronts.size(); ++i) {
      const std::string& name = found.plan.algorithms[i];
      add(name, Mark::points, look_of(roster, name),
          thinned(fronts[i], most_points, static_cast<double>(i) / static_cast<double>(fronts.size())));
    }
    if (found.baseline() != nullptr) add("exact points", Mark::diamond, black, found.baseline()->front());
    if (found.do_nothing) add("doing nothing", Mark::cross, black, {*found.do_nothing});
    if (found.compromise) add("compromise", Mark::ring, black, {found.compromise->costs});
    return panel;
  }

  [[nodiscard]] Panel distances(const BoundFront& bounds) const {
    constexpr double least_percent = 0.01;
    const Objective& across = found.plan.objectives[1];
    Panel panel{axis_of(across), {"Distance from the bound (%)", true}};
    for (std::size_t i = 0; i < fronts.size(); ++i) {
      Trail& trail = panel.trails.emplace_back(
          Trail{found.plan.algorithms[i], Mark::specks, look_of(roster, found.plan.algorithms[i])});
      for (const Costs& point : fronts[i]) {
        trail.x.push_back(across.flip(point[1]));
        trail.y.push_back(std::max(least_percent, 100 * distance_to(bounds, point)));
      }
    }
    return panel;
  }
};

void add_box(Panel& panel, double row, const std::vector<double>& places, int look) {
  const auto [least, lower, middle, upper, most] = Spread::of(places, Sense::minimise);
  constexpr double half = 0.28;
  panel.trails.push_back({"",
                          Mark::box,
                          look,
                          {least, lower, upper},
                          {row, row - half, row},
                          {row, row + half, row},
                          {lower, upper, most}});
  Trail& runs = panel.trails.emplace_back(Trail{"", Mark::specks, look, places});
  // Spread out by the golden ratio, so that equal runs do not hide each other.
  for (std::size_t i = 0; i < places.size(); ++i)
    runs.y.push_back(row + 1.4 * half * (std::fmod(0.5 + 0.618 * static_cast<double>(i), 1.0) - 0.5));
  panel.trails.push_back({"", Mark::line, black, {middle, middle}, {row - half, row + half}});
}

}  // namespace

Figure fronts_figure(const ResultStore& store, const CaseFindings& found, const std::vector<Costs>& true_front,
                     const Roster& roster) {
  const std::size_t objectives = found.plan.objectives.size();
  const BoundFront* bounds = found.bounds();
  const bool has_distances = objectives == 2 && bounds != nullptr && bounds->range_of(0) > 0 &&
                             bounds->range_of(1) > 0 &&
                             std::ranges::max(found.runs, {}, &RunScore::solutions).solutions > 1;
  FrontsView view{found, roster, true_front, {}};
  const std::size_t points_in_all = objectives > 2 ? 120 : 150;
  view.most_points = std::max<std::size_t>(8, (has_distances ? 60 : points_in_all) / found.plan.algorithms.size());
  for (std::size_t i = 0; i < found.plan.algorithms.size(); ++i)
    view.fronts.push_back(store.run(found.plan, median_run(found, i)).front);

  Figure figure{
      "fronts",
      fmt::format("The front of each algorithm's median run, thinned to at most {} points.", view.most_points),
      {}};
  // As the literature has them: a benchmark's first objective along the bottom, but money up the side.
  const auto projection = [&](std::size_t earlier, std::size_t later) {
    return true_front.empty() ? view.projection(later, earlier) : view.projection(earlier, later);
  };
  figure.panels.push_back(projection(0, 1));
  if (has_distances) {
    figure.panels.push_back(view.distances(*bounds));
    figure.caption +=
        " On the right, for every point, the share of both objectives' ranges that parts it from the proven bound "
        "(0.01 % if less).";
  } else if (objectives == 2) {
    figure.panels.front().height = 360;
  } else {
    figure.panels.insert(figure.panels.end(), {projection(0, 2), projection(1, 2)});
    for (Panel& panel : figure.panels) panel.height = 200;
    figure.caption += objectives == 3 ? " Each panel shows two of the three objectives."
                                      : " Each panel shows two of the first three objectives.";
    if (bounds != nullptr)
      figure.caption += " The bounds hold whatever the other objectives are, and so stand well off.";
  }
  figure.columns = figure.panels.size();
  return figure;
}

Figure convergence_figure(const CaseFindings& found, const Roster& roster) {
  std::vector<double> values;
  for (const Convergence& curve : found.convergence) {
    for (const Spread& spread : curve.spreads)
      values.insert(values.end(), {spread.lower_quartile, spread.upper_quartile});
  }
  const IndicatorAxis scale(found, values);
  Panel panel{{.label = "Evaluations", .low = 0, .high = static_cast<double>(found.plan.evaluations)}, scale.axis()};
  std::vector<Trail> medians;
  for (std::size_t i = 0; i < found.convergence.size(); ++i) {
    const auto& [evaluations, spreads] = found.convergence[i];
    const std::string& name = found.plan.algorithms[i];
    Trail& band = panel.trails.emplace_back(Trail{"", Mark::band, look_of(roster, name), evaluations});
    Trail& line = medians.emplace_back(Trail{name, Mark::marked_line, band.look, evaluations});
    for (const Spread& spread : spreads) {
      band.y.push_back(scale.place_of(spread.lower_quartile));
      band.y_end.push_back(scale.place_of(spread.upper_quartile));
      line.y.push_back(scale.place_of(spread.median));
    }
  }
  panel.trails.insert(panel.trails.end(), medians.begin(), medians.end());
  if (const Indicator& indicator = found.headline().indicator;
      !panel.y.is_logarithmic && std::isfinite(indicator.ideal)) {
    panel.trails.push_back(
        {indicator.ideal_label, Mark::dashed_line, black, {0, panel.x.high}, {indicator.ideal, indicator.ideal}});
  }
  return {"convergence",
          fmt::format("Convergence: the median over {}, and the band between the quartiles. {}",
                      counted(found.plan.seeds.size(), "seed"), scale.reading()),
          {panel}};
}

Figure boxes_figure(const CaseFindings& found, const Roster& roster) {
  const std::vector<std::string>& algorithms = found.plan.algorithms;
  const Indicator& indicator = found.headline().indicator;
  std::vector<double> values;
  values.reserve(found.runs.size());
  for (const RunScore& run : found.runs) values.push_back(indicator.of(run.quality));
  const auto failed =
      static_cast<std::size_t>(std::ranges::count_if(values, [](double value) { return std::isnan(value); }));
  const IndicatorAxis scale(found, values);
  Panel panel{scale.axis(), Axis::of_names(algorithms, true), {}, 24 + 34 * static_cast<double>(algorithms.size())};
  for (std::size_t i = 0; i < algorithms.size(); ++i) {
    std::vector<double> places =
        found.sample(i, [&](const RunScore& run) { return scale.place_of(indicator.of(run.quality)); });
    std::erase_if(places, [](double place) { return !std::isfinite(place); });
    if (!places.empty()) add_box(panel, static_cast<double>(i), places, look_of(roster, algorithms[i]));
  }
  return {"boxes",
          fmt::format("The final result of each run. A box spans the quartiles, with the median in black, and its "
                      "whiskers reach the extremes. {}{}",
                      scale.reading(),
                      failed == 0 ? ""
                                  : fmt::format(" It leaves out {} without a result, and so flatters.",
                                                counted(failed, "run"))),
          {panel}};
}

}  // namespace gridfront::detail::experiments
