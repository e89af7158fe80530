// The table from the names in a configuration to the code that implements them. The built-in algorithms and problems
// add themselves to it, and so do plugins.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "gridfront/framework/algorithm.hpp"
#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront {

class Inputs;
class Solver;

/// The types of algorithm and problem, and the solvers, that a configuration can name.
///
/// An algorithm or a problem is registered with a declaration and a factory. The declaration is an Option::section,
/// whose name is the word that users write after `type` and whose keys are the options. The factory gets those options
/// after they have been checked against the declaration. A factory must not return null.
class Registry {
 public:
  using AlgorithmFactory = std::function<std::unique_ptr<Algorithm>(const Config& options, const SearchSpace& space)>;
  using ProblemFactory = std::function<std::unique_ptr<Problem>(const Config& options, Inputs& inputs)>;

  /// Each of these throws std::invalid_argument if the name is already taken.
  void add_algorithm(Option declaration, AlgorithmFactory factory);
  void add_problem(Option declaration, ProblemFactory factory);
  void add_solver(const std::string& name, std::shared_ptr<const Solver> solver);

  // The rest is internal to gridfront, and may change.

  /// Records a loaded plugin, which `library`, its handle from dlopen, identifies. Returns false if that library was
  /// recorded before, in which case its entry point must not be called again. A `file_name` keeps its first hash.
  [[nodiscard]] bool note_plugin(const void* library, const std::string& file_name, const std::string& hash) {
    plugin_hashes_.emplace(file_name, hash);
    return plugins_.insert(library).second;
  }
  /// The hash of each plugin's file, by file name. Results store them, so that a changed plugin can be detected.
  [[nodiscard]] const std::map<std::string, std::string>& plugin_hashes() const { return plugin_hashes_; }

  [[nodiscard]] const std::vector<Option>& algorithms() const { return algorithms_; }
  [[nodiscard]] const std::vector<Option>& problems() const { return problems_; }
  [[nodiscard]] const std::map<std::string, std::shared_ptr<const Solver>>& solvers() const { return solvers_; }

  /// Each calls the factory for the `type` in `options`, which must have been checked against its declaration. Throws
  /// std::invalid_argument if the factory returns null.
  [[nodiscard]] std::unique_ptr<Algorithm> make_algorithm(const Config& options, const SearchSpace& space) const;
  [[nodiscard]] std::unique_ptr<Problem> make_problem(const Config& options, Inputs& inputs) const;

 private:
  std::vector<Option> algorithms_;
  std::vector<Option> problems_;
  std::map<std::string, AlgorithmFactory> algorithm_factories_;
  std::map<std::string, ProblemFactory> problem_factories_;
  std::map<std::string, std::shared_ptr<const Solver>> solvers_;
  std::set<const void*> plugins_;
  std::map<std::string, std::string> plugin_hashes_;
};

}  // namespace gridfront
