#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/framework/table.hpp"
#include "gridfront/problems/series/csv.hpp"

namespace gridfront {

/// Builds CSV that pandas and R read with no options, and that a spreadsheet will not run.
class CsvWriter {
 public:
  CsvWriter& text(std::string_view cell);
  CsvWriter& texts(std::span<const std::string> cells);
  /// With the fewest digits that read back to the same bits. A NaN leaves the cell empty.
  CsvWriter& number(double cell);
  CsvWriter& numbers(std::span<const double> cells);
  CsvWriter& count(std::size_t cell) { return number(static_cast<double>(cell)); }
  void end_row();

  [[nodiscard]] const std::string& content() const { return content_; }

 private:
  void start_cell();

  std::string content_;
  bool row_is_open_ = false;
};

[[nodiscard]] std::string to_csv(const Table& table);

/// A table that CsvWriter made, read back strictly. Whatever is amiss is an InputError with the file and line.
class CsvTable {
 public:
  CsvTable(std::string_view content, std::string file);
  [[nodiscard]] static CsvTable read(const std::filesystem::path& file);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_.cells; }
  [[nodiscard]] const std::vector<CsvRow>& rows() const { return rows_; }
  [[nodiscard]] std::size_t column(std::string_view name) const;
  [[nodiscard]] double number(const CsvRow& row, std::size_t column) const;

 private:
  std::string file_;
  CsvRow header_;
  std::vector<CsvRow> rows_;
};

}  // namespace gridfront
