#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront {

/// A row of fronts.csv or exact.csv.
struct StoredSolution {
  std::string id;
  std::vector<double> objectives;
  Place place;

  /// The id of its run.
  [[nodiscard]] std::string run() const { return id.substr(0, id.rfind('.')); }
};

/// What a row of exact.csv claims: no solution beats `value` in one objective while it is as good as `given` in the
/// others.
struct StoredBound {
  std::size_t objective = 0;
  double value = 0;
  std::vector<double> given;  ///< Empty for an objective's own optimum.
  Place place;
};

/// A finished result folder, with its problem rebuilt from what the folder itself holds. Whatever is missing or damaged
/// is an InputError that names the file. A folder may come from anyone, so the plugins that it names are not loaded.
class ResultReader {
 public:
  ResultReader(std::filesystem::path folder, const Registry& registry);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const Problem& problem() const { return *problem_; }
  /// The problem in the form that a run's variables have.
  [[nodiscard]] const Problem& problem_of(const std::string& run) const {
    return is_exact(run) ? *exact_form_ : *problem_;
  }
  [[nodiscard]] bool is_exact(const std::string& run) const { return run == exact_run_; }
  /// The ids of the runs that it should hold, with the baseline's.
  [[nodiscard]] const std::vector<std::string>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<StoredBound>& bounds() const { return bounds_; }
  [[nodiscard]] const std::vector<StoredSolution>& solutions() const { return solutions_; }

  /// The variables of each of a run's solutions, by solution id.
  [[nodiscard]] std::map<std::string, std::vector<double>> variables_of_run(const std::string& run) const;
  [[nodiscard]] Table trace_of(const std::string& solution) const;

 private:
  void read_table(std::string_view name);

  std::filesystem::path folder_;
  std::unique_ptr<Problem> problem_;
  std::shared_ptr<const Problem> exact_form_;
  std::vector<std::string> runs_;
  std::string exact_run_;
  std::vector<StoredBound> bounds_;
  std::vector<StoredSolution> solutions_;
};

}  // namespace gridfront
