#include "gridfront/experiments/analysis/table_file.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/experiments/results/columns.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {

TableFile::TableFile(const ResultStore& store, std::string_view name)
    : study_(store.study()), file_(store.folder() / name) {
  for (const CasePlan& plan : study_.cases) {
    for (const Objective& objective : plan.objectives) {
      if (std::ranges::count(objectives_, objective.name) == 0) objectives_.push_back(objective.name);
    }
  }
}

TableFile& TableFile::case_header() {
  text("case").texts(study_.swept_keys);
  if (has_variant_column(study_)) text("variant");
  return *this;
}

TableFile& TableFile::case_cells(const CasePlan& plan) {
  text(plan.name);
  for (const std::string& value : plan.swept) {
    // A text cell that starts with "-" is escaped as a spreadsheet formula, so numbers must be written as numbers.
    const double as_number = parse_number(value).value_or(infinity);
    if (std::isfinite(as_number)) {
      number(as_number);
    } else {
      text(value);
    }
  }
  if (has_variant_column(study_)) text(plan.variant);
  return *this;
}

TableFile& TableFile::objective_header(std::string_view prefix) {
  for (const std::string& name : objectives_) text(std::string(prefix) + name);
  return *this;
}

TableFile& TableFile::objective_cells(const CasePlan& plan, std::span<const double> values) {
  for (const std::string& name : objectives_) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(plan.objectives, name, &Objective::name) - plan.objectives.begin());
    number(index < values.size() ? values[index] : infinity);
  }
  return *this;
}

TableFile& TableFile::cost_cells(const CasePlan& plan, Costs costs) {
  return objective_cells(plan, flipped(plan.objectives, std::move(costs)));
}

void TableFile::commit() {
  flush();
  file_.commit();
}

}  // namespace gridfront::detail::experiments
