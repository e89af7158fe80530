#pragma once

#include <string>
#include <vector>

#include "gridfront/experiments/results/csv_table.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

struct Output {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs the program with these arguments.
Output command(const std::vector<std::string>& words);

[[nodiscard]] std::vector<std::string> texts_in(const CsvTable& table, const std::string& column);
[[nodiscard]] std::vector<double> numbers_in(const CsvTable& table, const std::string& column);

/// Two days of a plant with every kind of unit and a weak grid link: a whole configuration that runs in a moment.
[[nodiscard]] std::string small_study();

}  // namespace gridfront::testing
