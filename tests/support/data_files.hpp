// For tests of time series: writes data files, and reads them either directly or through a dispatch problem.
#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/dispatch/dispatch.hpp"
#include "gridfront/problems/series/file/data_file.hpp"

#include "support/fixtures.hpp"
#include "support/namespaces.hpp"

namespace gridfront::testing {

using Numbers = std::vector<double>;

/// Reads one column from a file's content. Messages call the file a.csv.
DataColumn column_in(const std::string& bytes, const ColumnRequest& request = {"Load"});
/// The message with which column_in() rejects the content, or "no error".
[[nodiscard]] std::string read_error_of(const std::string& bytes, const ColumnRequest& request = {"Load"});

/// The text of a CSV file: the header, then rows of a time stamp and `value(row)`, from midnight of `first_day`.
[[nodiscard]] std::string stamped_file(const std::string& header, const Date& first_day, int rows, Minute step_minutes,
                                       const std::function<double(int)>& value);

/// A temporary folder for data files, which also builds dispatch problems that read them.
class DispatchFolder {
 public:
  void write(const std::string& name, const std::string& content) const { scratch_.write(name, content); }

  /// Builds a problem from its YAML keys, such as "load: {file: a.csv}, price: 1". The result is valid until the next
  /// call of problem(), plant() or error_for().
  const Dispatch& problem(const std::string& keys);
  Plant plant(const std::string& keys) { return problem(keys).kernel().plant(); }
  /// The message with which these keys are rejected, or "no error".
  std::string error_for(const std::string& keys);
  /// The notes and warnings from building the last problem, one on each line.
  [[nodiscard]] std::string notices() const;

 private:
  Scratch scratch_;
  std::optional<Case> case_;
};

/// The path of a real data file in GRIDFRONT_SHARED_DIR/data; those files may not be redistributed. If the folder is
/// absent, it prints the line that makes CTest count the test as skipped, and returns nothing.
[[nodiscard]] std::optional<std::string> published_file(const std::string& name);

}  // namespace gridfront::testing
