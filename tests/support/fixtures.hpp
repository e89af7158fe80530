#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"
#include "gridfront/framework/search/driver.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// A folder that lasts as long as the object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name = "") const { return (folder_ / name).string(); }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::filesystem::path folder_;
};

[[nodiscard]] const Registry& registry();

/// From the text of a whole configuration, which messages call study.yaml.
[[nodiscard]] Case case_of(const std::string& yaml, const std::string& folder = ".");

/// From what would stand after "problem:" or in the list of algorithms.
[[nodiscard]] std::unique_ptr<Problem> problem_of(const std::string& yaml);
[[nodiscard]] std::unique_ptr<Algorithm> algorithm_of(const std::string& yaml, const SearchSpace& space);

[[nodiscard]] SearchState search(const Problem& problem, const std::string& algorithm, const SearchSettings& settings);

/// The message of the InputError that `action` throws, or "no error".
[[nodiscard]] std::string error_of(const std::function<void()>& action);

[[nodiscard]] SolutionPtr solution(Costs costs, double violation = 0, std::vector<double> variables = {});

/// Whether they hold the same solutions, to the last bit.
[[nodiscard]] bool identical(const Population& a, const Population& b);

/// Calls `action` under each instruction set, then goes back to the widest.
void at_each_simd_width(const std::function<void()>& action);

class FunctionProblem final : public SimpleProblem {
 public:
  FunctionProblem(std::vector<Variable> variables, std::size_t objectives, std::function<void(Candidate&)> function)
      : SimpleProblem(std::move(variables), std::vector<Objective>(objectives, {"f"})),
        function_(std::move(function)) {}

 private:
  void score(Candidate& candidate) const override { function_(candidate); }

  std::function<void(Candidate&)> function_;
};

}  // namespace gridfront::testing
