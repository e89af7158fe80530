// Writes and reads the CSV tables of a result folder. Users' time series have a more tolerant reader of their own.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gridfront/framework/table.hpp"
#include "gridfront/problems/series/file/csv.hpp"

namespace gridfront::detail::experiments {

/// Builds CSV text cell by cell, in a form that pandas and R read with no options. A text cell that a spreadsheet would
/// run as a formula is escaped with an apostrophe. The methods that return the writer append cells to the current row.
class CsvWriter {
 public:
  CsvWriter& text(std::string_view cell);
  CsvWriter& texts(std::span<const std::string> cells);
  /// Writes the fewest digits that read back as the same double. A NaN or an infinity leaves the cell empty.
  CsvWriter& number(double cell);
  CsvWriter& numbers(std::span<const double> cells);
  /// Appends a cell with a whole number.
  CsvWriter& count(std::size_t cell) { return number(static_cast<double>(cell)); }
  void end_row();

  [[nodiscard]] const std::string& content() const { return content_; }
  /// Returns the text written so far, and clears the buffer.
  [[nodiscard]] std::string take() { return std::exchange(content_, {}); }

 private:
  void start_cell();

  std::string content_;
  bool row_is_open_ = false;
};

/// Returns the table as CSV text, with the column names in the first row.
[[nodiscard]] std::string to_csv(const Table& table);

/// Reads a table that CsvWriter wrote, one row at a time. A row of the wrong length, a missing column or a bad number
/// throws an InputError that names the file and line.
class CsvReader {
 public:
  /// `content` is the CSV text, whose first row is the header. `file` is only the name for error messages.
  CsvReader(std::string content, std::string file);
  [[nodiscard]] static CsvReader open(const std::filesystem::path& file);

  /// Reads the next row into `row`. Returns false at the end of the table.
  bool next(problems::CsvRow& row);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_.cells; }
  /// Returns the index of the column with that name.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  [[nodiscard]] double number(const problems::CsvRow& row, std::size_t column) const;

 private:
  /// On the heap, so that `cursor_` still points at the text after the reader is moved.
  std::shared_ptr<const std::string> content_;
  std::string file_;
  problems::CsvCursor cursor_;
  problems::CsvRow header_;
};

/// A CsvReader that reads all rows into memory at once.
class CsvTable : public CsvReader {
 public:
  explicit CsvTable(CsvReader reader);
  CsvTable(std::string content, std::string file) : CsvTable(CsvReader(std::move(content), std::move(file))) {}
  [[nodiscard]] static CsvTable read(const std::filesystem::path& file) { return CsvTable(open(file)); }

  [[nodiscard]] const std::vector<problems::CsvRow>& rows() const { return rows_; }

 private:
  std::vector<problems::CsvRow> rows_;
};

}  // namespace gridfront::detail::experiments
