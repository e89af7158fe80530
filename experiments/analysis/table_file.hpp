// The writer behind each of the CSV tables that tables.hpp produces from a finished study.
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
  /// `name` is the file's name within the store's folder, such as "runs.csv".
  TableFile(const ResultStore& store, std::string_view name);

  /// These two write the header cells and the data cells of the columns that identify a case: its name, and its value
  /// of each configuration key that the study sweeps (varies between cases).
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
  /// Flushes, and gives the temporary file its final name.
  void commit();

 private:
  const Study& study_;
  std::vector<std::string> objectives_;  ///< The names of the objectives of all cases, in column order.
  DraftFile file_;
};

}  // namespace gridfront::detail::experiments
