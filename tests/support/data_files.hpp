#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/dispatch/dispatch.hpp"
#include "gridfront/problems/series/file/data_file.hpp"

#include "support/fixtures.hpp"
#include "support/namespaces.hpp"

namespace gridfront::testing {

using Numbers = std::vector<double>;

/// From the bytes of a file that messages call a.csv.
DataColumn column_in(const std::string& bytes, const ColumnRequest& request = {"Load"});
[[nodiscard]] std::string refusal_of(const std::string& bytes, const ColumnRequest& request = {"Load"});

/// A file with a stamp and `value(row)` in each row.
[[nodiscard]] std::string stamped_file(const std::string& header, const Date& first_day, int rows, Minute step_minutes,
                                       const std::function<double(int)>& value);

/// A folder for data files, and dispatch problems that read from it.
class Workbench {
 public:
  void write(const std::string& name, const std::string& content) const { scratch_.write(name, content); }

  /// From the keys of the problem. It lasts until the next call.
  const Dispatch& problem(const std::string& keys);
  Plant plant(const std::string& keys) { return problem(keys).kernel().plant(); }
  std::string complaint(const std::string& keys);
  /// Of the last problem, a line each.
  [[nodiscard]] std::string notices() const;

 private:
  Scratch scratch_;
  std::optional<Case> case_;
};

/// The path of one of the publishers' files, which may not be shipped. None, after saying that the test is skipped, if
/// the folder GRIDFRONT_SHARED_DIR is absent.
[[nodiscard]] std::optional<std::string> published_file(const std::string& name);

}  // namespace gridfront::testing
