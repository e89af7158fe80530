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

/// Builds CSV that pandas and R read with no options, and that a spreadsheet will not run.
class CsvWriter {
 public:
  CsvWriter& text(std::string_view cell);
  CsvWriter& texts(std::span<const std::string> cells);
  /// With the fewest digits that read back to the same bits. A NaN or an infinity leaves the cell empty.
  CsvWriter& number(double cell);
  CsvWriter& numbers(std::span<const double> cells);
  CsvWriter& count(std::size_t cell) { return number(static_cast<double>(cell)); }
  void end_row();

  [[nodiscard]] const std::string& content() const { return content_; }
  /// The rows so far, which it then forgets.
  [[nodiscard]] std::string take() { return std::exchange(content_, {}); }

 private:
  void start_cell();

  std::string content_;
  bool row_is_open_ = false;
};

[[nodiscard]] std::string to_csv(const Table& table);

/// Reads a table that CsvWriter made, strictly and a row at a time. Whatever is amiss is an InputError with the file
/// and line.
class CsvReader {
 public:
  CsvReader(std::string content, std::string file);
  [[nodiscard]] static CsvReader open(const std::filesystem::path& file);

  /// False at the end.
  bool next(problems::CsvRow& row);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::vector<std::string>& header() const { return header_.cells; }
  [[nodiscard]] std::size_t column(std::string_view name) const;
  [[nodiscard]] double number(const problems::CsvRow& row, std::size_t column) const;

 private:
  std::shared_ptr<const std::string> content_;  ///< It stays where the cursor points, if this moves.
  std::string file_;
  problems::CsvCursor cursor_;
  problems::CsvRow header_;
};

/// The same, with all its rows at hand.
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
