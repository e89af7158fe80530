#include <algorithm>
#include <array>

#include "gridfront/experiments/report/figures.hpp"
#include "gridfront/experiments/report/indicator_axis.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/wording.hpp"

namespace gridfront::detail::experiments {
namespace {

using Entries = std::vector<Design::Entry>;
using Blueprints = std::vector<Blueprint>;

/// The texts that one field has in any of the designs, in the order in which they first come. Entries of 0 do not
/// count.
std::vector<std::string> distinct_in(const Blueprints& all, Entries Design::*group, std::string Design::Entry::*field,
                                     const std::string* unit = nullptr) {
  std::vector<std::string> texts;
  for (const Blueprint& blueprint : all) {
    for (const Design::Entry& entry : blueprint.design.*group) {
      const bool counts = entry.value != 0 && (unit == nullptr || entry.unit == *unit);
      if (counts && index_of(texts, entry.*field) == texts.size()) texts.push_back(entry.*field);
    }
  }
  return texts;
}

double size_in(const Blueprint& blueprint, const std::string& part, const std::string& unit) {
  const Entries& sizes = blueprint.design.sizes;
  const auto found =
      std::ranges::find_if(sizes, [&](const Design::Entry& size) { return size.part == part && size.unit == unit; });
  return found == sizes.end() ? 0 : found->value;
}

void add_bar(Trail& bars, double from, double to, double middle, double thickness) {
  bars.x.push_back(from);
  bars.x_end.push_back(to);
  bars.y.push_back(middle - thickness / 2);
  bars.y_end.push_back(middle + thickness / 2);
}

Figure sizes_side_by_side(const Blueprints& featured) {
  Figure figure{"sizes", "The size of each part."};
  const double thickness = 0.7 / static_cast<double>(featured.size());
  for (const std::string& unit : distinct_in(featured, &Design::sizes, &Design::Entry::unit)) {
    const std::vector<std::string> parts = distinct_in(featured, &Design::sizes, &Design::Entry::part, &unit);
    Panel& panel = figure.panels.emplace_back(Panel{{.label = "Size (" + unit + ")", .low = 0},
                                                    Axis::of_names(parts, true),
                                                    {},
                                                    10 + 36 * static_cast<double>(parts.size())});
    for (const Blueprint& blueprint : featured) {
      const auto place = static_cast<int>(panel.trails.size());
      Trail& bars = panel.trails.emplace_back(Trail{blueprint.label, Mark::bar, place});
      for (std::size_t row = 0; row < parts.size(); ++row)
        add_bar(bars, 0, size_in(blueprint, parts[row], unit),
                static_cast<double>(row) - 0.35 + (place + 0.5) * thickness, 0.9 * thickness);
    }
  }
  return figure;
}

Figure sizes_along_front(const CaseFindings& found) {
  const Objective& objective = found.plan.objectives[1];
  Figure figure{"sizes", "The size of each part along the front of all runs. Rings are the exact baseline's designs."};
  if (found.baseline() == nullptr) figure.caption = "The size of each part along the front of all runs.";
  const std::vector<std::string> all_parts = distinct_in(found.blueprints, &Design::sizes, &Design::Entry::part);
  for (const std::string& unit : distinct_in(found.blueprints, &Design::sizes, &Design::Entry::unit)) {
    Panel& panel =
        figure.panels.emplace_back(Panel{axis_of(objective), {.label = "Size (" + unit + ")", .low = 0}, {}, 190});
    for (const std::string& part : distinct_in(found.blueprints, &Design::sizes, &Design::Entry::part, &unit)) {
      Trail searched{part, Mark::points, static_cast<int>(index_of(all_parts, part))};
      Trail exact{"", Mark::ring, searched.look};
      for (const Blueprint& blueprint : found.blueprints) {
        Trail& trail =
            blueprint.role == Blueprint::Role::optimum || blueprint.role == Blueprint::Role::exact ? exact : searched;
        trail.x.push_back(objective.flip(blueprint.costs[1]));
        trail.y.push_back(size_in(blueprint, part, unit));
      }
      panel.trails.insert(panel.trails.end(), {searched, exact});
    }
  }
  return figure;
}

Figure costs_figure(const Blueprints& featured) {
  const std::string& label = featured.front().design.cost_label;
  const std::vector<std::string> kinds = distinct_in(featured, &Design::costs, &Design::Entry::name);
  Figure figure{"costs", "The " + label + " of each part, by kind. What is earned lies to the left of 0."};
  for (const Blueprint& blueprint : featured) {
    const std::vector<std::string> parts = distinct_in({blueprint}, &Design::costs, &Design::Entry::part);
    if (parts.empty()) continue;
    Panel& panel = figure.panels.emplace_back(Panel{{titled(label) + ": " + blueprint.label},
                                                    Axis::of_names(parts, true),
                                                    {},
                                                    10 + 22 * static_cast<double>(parts.size())});
    for (const std::string& kind : kinds)
      panel.trails.push_back({kind, Mark::bar, static_cast<int>(panel.trails.size())});
    std::vector<std::array<double, 2>> edges(parts.size());
    for (const Design::Entry& cost : blueprint.design.costs) {
      if (cost.value == 0) continue;
      const std::size_t row = index_of(parts, cost.part);
      double& edge = edges[row].at(cost.value > 0 ? 1 : 0);
      add_bar(panel.trails[index_of(kinds, cost.name)], edge, edge + cost.value, static_cast<double>(row), 0.7);
      edge += cost.value;
    }
  }
  return figure;
}

}  // namespace

std::vector<Figure> design_figures(const CaseFindings& found) {
  Blueprints featured;
  std::ranges::copy_if(found.blueprints, std::back_inserter(featured), &Blueprint::is_featured);
  if (featured.empty()) return {};
  std::vector<Figure> figures = {
      found.plan.objectives.size() == 1 ? sizes_side_by_side(featured) : sizes_along_front(found),
      costs_figure(featured)};
  for (const Design::Plot& plot : featured.front().design.plots) {
    Panel panel{{plot.x_label}, {plot.y_label}};
    std::vector<std::string> labels;
    for (const auto& [label, is_line, x, y] : plot.series) {
      if (index_of(labels, label) == labels.size()) labels.push_back(label);
      panel.trails.push_back(
          {label, is_line ? Mark::line : Mark::points, static_cast<int>(index_of(labels, label)), x, y});
    }
    figures.push_back({case_slug(plot.name), plot.caption, {panel}});
  }
  std::erase_if(figures, [](const Figure& figure) { return figure.panels.empty(); });
  return figures;
}

}  // namespace gridfront::detail::experiments
