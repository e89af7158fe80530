// The interface of a search algorithm, in the ask-and-tell style: the search loop asks it for candidates, evaluates
// them, and tells it the results.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront {

/// All that an algorithm knows of a problem: each variable's bounds and whether it is an integer, and the number of
/// objectives.
struct SearchSpace {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<bool> integer;
  std::size_t objective_count = 1;

  [[nodiscard]] std::size_t size() const { return lower.size(); }
};

/// Which candidate the search loop is asking for.
struct AskContext {
  std::size_t slot = 0;  ///< The candidate's index within its generation.
  double progress = 0;   ///< The share of the evaluation budget that was spent before this generation.
};

using Turn = AskContext;  ///< Its name in release 1.0.

/// What an algorithm remembers between generations, as named populations and arrays that a checkpoint can store.
struct AlgorithmState {
  std::map<std::string, Population> populations = {};
  std::map<std::string, std::vector<double>> arrays = {};

  /// Checked access for Algorithm::restore(), since a state comes from a file that may be damaged. Each throws
  /// std::invalid_argument if there is no entry of that name and size, or if a member of the population is null. A
  /// population may have from `fewest` to `most` members.
  [[nodiscard]] const Population& population(const std::string& name, std::size_t fewest, std::size_t most) const;
  [[nodiscard]] const std::vector<double>& array(const std::string& name, std::size_t size) const;
};

/// A search algorithm. It has no loop, thread, file or clock of its own, and draws random numbers only from the streams
/// that it is given. A run therefore repeats exactly on any number of threads.
class Algorithm {
 public:
  virtual ~Algorithm() = default;

  /// The number of candidates in a generation. The last generation is smaller if the budget, which is the number of
  /// evaluations that the run may use, ends within it.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;

  /// Writes one candidate's variables. This is called for the candidates of a generation on several threads at once, so
  /// it may change only data that belongs to `context.slot`. The search loop then clips the variables to their bounds
  /// and rounds the integer ones.
  virtual void ask(const AskContext& context, RandomStream& random, std::span<double> variables) = 0;

  /// Receives the evaluated generation, in the order of its slots.
  virtual void tell(const Population& batch, RandomStream& random) = 0;

  /// For checkpoints. save() is called between generations, after at least one whole one. A resumed run makes a new
  /// algorithm and passes that state to restore(), so the state must hold all that the algorithm remembers.
  [[nodiscard]] virtual AlgorithmState save() const = 0;
  virtual void restore(const AlgorithmState& state) = 0;
};

}  // namespace gridfront
