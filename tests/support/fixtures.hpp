// What most tests need: a temporary folder, problems and algorithms built from YAML text, and small ways to run and
// compare searches. It does not use Catch2, so the fuzzer links it too.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"
#include "gridfront/framework/search/driver.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// A temporary folder, deleted with the object. File names are relative to it.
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

/// The built-in problems and algorithms.
[[nodiscard]] const Registry& registry();

/// Builds a case from a study's whole YAML text, which messages call study.yaml. Data files are looked for in `folder`.
[[nodiscard]] Case case_of(const std::string& yaml, const std::string& folder = ".");

/// Builds a problem from the YAML value of the key `problem`, such as "zdt1" or "{type: zdt1, variables: 4}".
[[nodiscard]] std::unique_ptr<Problem> problem_of(const std::string& yaml);
/// Builds an algorithm from one item of the list `algorithms`, such as "{type: ga, population: 20}".
[[nodiscard]] std::unique_ptr<Algorithm> algorithm_of(const std::string& yaml, const SearchSpace& space);

/// One whole run of an algorithm, given in YAML as for algorithm_of().
[[nodiscard]] SearchState search(const Problem& problem, const std::string& algorithm, const SearchSettings& settings);

/// The message of the InputError that `action` throws, or "no error".
[[nodiscard]] std::string error_of(const std::function<void()>& action);

/// A solution with the given values, without evaluating anything.
[[nodiscard]] SolutionPtr solution(Costs costs, double violation = 0, std::vector<double> variables = {});

/// Whether they hold exactly the same solutions in the same order. Two empty populations do, so check the size too.
[[nodiscard]] bool identical(const Population& a, const Population& b);

/// Calls `action` once under each SIMD instruction set that the processor has, then selects the widest again.
void at_each_simd_width(const std::function<void()>& action);

/// A problem whose objectives, all minimised, and constraint violation are filled in by `function`.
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
