// For tests of the command line: runs `gridfront` inside the test's process, and reads the CSV tables that it writes.
#pragma once

#include <string>
#include <vector>

#include "gridfront/experiments/results/csv_table.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// A command's exit status, standard output and standard error.
struct Output {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs the program with these arguments, as in `command({"check", "study.yaml"})`.
Output command(const std::vector<std::string>& words);

/// One column of a table, by its name.
[[nodiscard]] std::vector<std::string> texts_in(const CsvTable& table, const std::string& column);
[[nodiscard]] std::vector<double> numbers_in(const CsvTable& table, const std::string& column);

/// The YAML of a complete, quick study: two days of dispatch with a wind turbine, a NaS battery, pumped storage and a
/// limited grid connection. It has ten runs (five algorithms, two seeds). More top-level keys can be appended.
[[nodiscard]] std::string small_study();

}  // namespace gridfront::testing
