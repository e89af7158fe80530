#include "gridfront/experiments/report/design_tables.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "gridfront/experiments/wording.hpp"

namespace gridfront::detail::experiments {
namespace {

std::string shown_amount(double value) {
  return value == std::round(value) && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value + 0.0) : shown(value);
}

std::string label_of(const Design::Entry& entry, std::string_view group) {
  const std::string words = entry.part.empty() ? entry.name : entry.part + ": " + entry.name;
  if (group == "cost") return "cost of " + words;
  return entry.unit.empty() ? words : fmt::format("{} ({})", words, entry.unit);
}

std::string sizes_in_words(const Design& design) {
  std::string words;
  std::string part;
  for (const Design::Entry& size : design.sizes) {
    if (size.value == 0) continue;
    const bool is_same = std::exchange(part, size.part) == size.part;
    words += fmt::format("{} {} {}", is_same ? "," : (words.empty() ? "" : "; ") + part, shown_amount(size.value),
                         size.value == 1 && size.unit == "units" ? "unit" : size.unit);
  }
  return words.empty() ? "nothing" : words;
}

}  // namespace

TextTable designs_table(const CasePlan& plan, std::span<const Blueprint> blueprints, bool is_full) {
  std::vector<const Blueprint*> featured;
  TextTable table{"What is built", {{""}}};
  for (const Blueprint& blueprint : blueprints) {
    if (!blueprint.is_featured() || !(is_full || blueprint.design.builds)) continue;
    featured.push_back(&blueprint);
    table.rows.front().push_back(blueprint.label);
  }
  const auto cell = [&](const std::string& label, std::size_t column) -> std::string& {
    auto row = std::ranges::find(table.rows, label, [](const auto& each) { return each.front(); });
    if (row == table.rows.end()) {
      row = table.rows.emplace(row, featured.size() + 1, "-");
      row->front() = label;
    }
    return (*row)[column + 1];
  };
  for (std::size_t i = 0; i < featured.size(); ++i) {
    for (std::size_t k = 0; k < plan.objectives.size(); ++k)
      cell(plan.objectives[k].name, i) = shown_amount(plan.objectives[k].flip(featured[i]->costs[k]));
  }
  for (std::size_t group = 0; group < (is_full ? 3 : 1); ++group) {
    for (std::size_t i = 0; i < featured.size(); ++i) {
      const auto [name, entries] = groups_of(featured[i]->design).at(group);
      for (const Design::Entry& entry : entries) cell(label_of(entry, name), i) = shown_amount(entry.value);
    }
  }
  if (is_full) table.caption += ", what it costs and how it performs";
  if (!featured.empty() && !featured.front()->design.builds)
    table.caption = "What it costs and how it performs; what is earned is a negative cost";
  return table;
}

TextTable designs_table(std::span<const CaseFindings> cases) {
  TextTable table{"What is built in each case", {{"case", "solution", "sizes"}}};
  for (const CaseFindings& found : cases) {
    for (const Blueprint& blueprint : found.blueprints) {
      if (blueprint.is_featured() && blueprint.design.builds)
        table.rows.push_back({found.plan.name, blueprint.label, sizes_in_words(blueprint.design)});
    }
  }
  return table;
}

}  // namespace gridfront::detail::experiments
