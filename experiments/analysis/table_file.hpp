#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/store.hpp"
#include "gridfront/framework/files.hpp"

namespace gridfront::detail::experiments {

/// One of a folder's tables, written as it grows. It has a column for each objective of any case.
class TableFile : public CsvWriter {
 public:
  TableFile(const ResultStore& store, std::string_view name);

  /// `case` and the swept keys.
  TableFile& case_header();
  TableFile& case_cells(const CasePlan& plan);
  TableFile& objective_header(std::string_view prefix = "");
  /// A value for each of the case's own objectives, or none.
  TableFile& objective_cells(const CasePlan& plan, std::span<const double> values);
  TableFile& cost_cells(const CasePlan& plan, Costs costs);

  /// Writes the rows so far.
  void flush() { file_.append(take()); }
  void commit();

 private:
  /// Otherwise a case's name or its swept values say all.
  [[nodiscard]] bool crosses_variants() const;

  const Study& study_;
  std::vector<std::string> objectives_;
  DraftFile file_;
};

}  // namespace gridfront::detail::experiments
