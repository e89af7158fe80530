#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/store.hpp"
#include "gridfront/framework/files.hpp"

namespace gridfront::detail::experiments {

/// Writes one CSV table of a result folder incrementally, so that a large table is never whole in memory. The file gets
/// its final name only on commit().
/// A study's cases (problem configurations) may differ in their objectives. The table therefore has a column for every
/// objective of any case, and a row leaves the cells of the objectives that its case lacks empty.
class TableFile : public CsvWriter {
 public:
  TableFile(const ResultStore& store, std::string_view name);

  /// These two write the columns that identify a case: its name and its value of each swept configuration key.
  TableFile& case_header();
  TableFile& case_cells(const CasePlan& plan);
  /// Writes a column name, `prefix` plus the objective's name, for each objective of the study.
  TableFile& objective_header(std::string_view prefix = "");
  /// `values` has one value for each of the case's own objectives, or is empty to leave all the cells empty.
  TableFile& objective_cells(const CasePlan& plan, std::span<const double> values);
  /// Like objective_cells(), but takes costs, in which maximised objectives are negated, and restores their sign.
  TableFile& cost_cells(const CasePlan& plan, Costs costs);

  /// Appends the buffered rows to the temporary file.
  void flush() { file_.append(take()); }
  void commit();

 private:
  /// Whether the study combines a sweep with named cases. Only then is a `variant` column needed to tell cases apart.
  [[nodiscard]] bool crosses_variants() const;

  const Study& study_;
  std::vector<std::string> objectives_;
  DraftFile file_;
};

}  // namespace gridfront::detail::experiments
