#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront {

/// A row of fronts.csv.
struct StoredSolution {
  std::string id;
  std::vector<double> objectives;
  Place place;

  /// The id of its run.
  [[nodiscard]] std::string run() const { return id.substr(0, id.rfind('.')); }
};

/// A finished result folder, with its problem rebuilt from what the folder itself holds. Whatever is missing or damaged
/// is an InputError that names the file.
class ResultReader {
 public:
  ResultReader(std::filesystem::path folder, const Registry& registry);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const Study& study() const { return study_; }
  [[nodiscard]] const std::vector<StoredSolution>& solutions() const { return solutions_; }

  /// The variables of each of a run's solutions, by solution id.
  [[nodiscard]] std::map<std::string, std::vector<double>> variables_of_run(const std::string& run) const;
  [[nodiscard]] std::vector<double> variables_of(const std::string& solution) const;

 private:
  std::filesystem::path folder_;
  Study study_;
  std::vector<StoredSolution> solutions_;
};

}  // namespace gridfront
