#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront {

/// All that an algorithm knows of a problem.
struct SearchSpace {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<bool> integer;
  std::size_t objective_count = 1;

  [[nodiscard]] std::size_t size() const { return lower.size(); }
};

/// The candidate that the driver is asking for.
struct AskContext {
  std::size_t slot = 0;  ///< Its place in the batch.
  double progress = 0;   ///< The share of the budget spent before this batch.
};

using Turn = AskContext;  ///< Its name in release 1.0.

/// What an algorithm remembers between generations, in a form that the framework can store.
struct AlgorithmState {
  std::map<std::string, Population> populations = {};
  std::map<std::string, std::vector<double>> arrays = {};

  /// For restore(), since a state comes from a file. Each throws std::invalid_argument if there is none of that name
  /// and size, or if a member is null.
  [[nodiscard]] const Population& population(const std::string& name, std::size_t fewest, std::size_t most) const;
  [[nodiscard]] const std::vector<double>& array(const std::string& name, std::size_t size) const;
};

/// A search method. It owns no loop, thread, file or clock, and draws only from the streams that it is handed; that is
/// what makes a run repeat exactly on any number of threads.
class Algorithm {
 public:
  virtual ~Algorithm() = default;

  /// Candidates a generation. The last batch is shorter if the budget ends there.
  [[nodiscard]] virtual std::size_t batch_size() const = 0;

  /// Writes one candidate. The slots of a batch are asked for concurrently, so it may change only what belongs to its
  /// own slot. The driver moves the variables into their bounds and rounds the integer ones.
  virtual void ask(const AskContext& context, RandomStream& random, std::span<double> variables) = 0;

  /// Takes the scored batch, in the order of its slots.
  virtual void tell(const Population& batch, RandomStream& random) = 0;

  /// Called between generations, after at least one whole batch. What save() returns is all that a resumed run gets.
  [[nodiscard]] virtual AlgorithmState save() const = 0;
  virtual void restore(const AlgorithmState& state) = 0;
};

}  // namespace gridfront
