// The interface of an optimisation problem. capabilities.hpp lists what else a problem may offer.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/table.hpp"

namespace gridfront {

/// A decision variable with its bounds.
struct Variable {
  std::string name;
  double lower = 0;
  double upper = 1;
  bool integer = false;
};

enum class Sense { minimise, maximise };

struct Objective {
  std::string name;  ///< In a study, it must differ from the other columns of the result tables.
  std::string unit = {};
  Sense sense = Sense::minimise;

  /// Converts between the objective's value and a cost to minimise, in either direction. It negates a maximised
  /// objective, and leaves a minimised one as it is. Adding 0.0 turns -0 into 0.
  [[nodiscard]] double flip(double value) const { return (sense == Sense::maximise ? -value : value) + 0.0; }
};

/// Applies each objective's flip() to its value. An empty list of values stays empty.
[[nodiscard]] std::vector<double> flipped(std::span<const Objective> objectives, std::vector<double> values);

/// One candidate to evaluate. The problem reads `variables`, and writes `objectives` and `violation`.
struct Candidate {
  std::span<const double> variables;
  std::span<double> objectives;  ///< In their own units. Maximised objectives are not negated.
  double violation = 0;          ///< 0 if it is feasible. Otherwise, how far it misses its constraints.
};

/// The result of checking one solution independently, for `gridfront verify`.
struct Audit {
  /// The objectives as the check computes them, in their own units and not negated. Any that are missing at the end are
  /// taken from evaluate().
  std::vector<double> objectives;
  /// For each objective, the size of the terms that were summed to give it. A difference from the stored value is
  /// measured relative to max(|objective|, magnitude), so that terms which cancel do not cause a false alarm. A missing
  /// magnitude is 0.
  std::vector<double> magnitudes;
  std::vector<std::string> breaches;  ///< Each violated limit in words, with where and by how much.
};

/// An optimisation problem. All of its methods are const, and may be called from several threads at once.
class Problem {
 public:
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<Objective>& objectives() const { return objectives_; }

  /// Evaluates a block of candidates, which includes any decoding (turning variables into a schedule or design) and
  /// repair (changing that to meet the constraints). A candidate's result must not depend on the other candidates in
  /// the block.
  virtual void evaluate(std::span<Candidate> block) const = 0;

  /// The details of one solution, such as its power flows in each time step, as the table that `gridfront schedule`
  /// prints. Its columns must have the same length. By default it is one row, with the variables.
  [[nodiscard]] virtual Table trace(std::span<const double> variables) const;

  /// Checks one solution. A problem should use other code for this than for evaluate(), so that one mistake cannot hide
  /// in both. By default, it only evaluates the solution again.
  [[nodiscard]] virtual Audit audit(std::span<const double> variables) const;

  /// Points on the true Pareto front, with objectives as evaluate() writes them. Empty if the front is not known.
  [[nodiscard]] virtual std::vector<std::vector<double>> true_front() const { return {}; }

  /// A few lines for `gridfront check` that tell the user how the configuration was understood.
  [[nodiscard]] virtual std::vector<std::string> summary() const { return {}; }

 protected:
  /// Throws std::invalid_argument if there is no objective, or if a variable's bounds are infinite or admit no value.
  Problem(std::vector<Variable> variables, std::vector<Objective> objectives);

 private:
  std::vector<Variable> variables_;
  std::vector<Objective> objectives_;
};

/// A problem that evaluates one candidate at a time, in score().
class SimpleProblem : public Problem {
 public:
  void evaluate(std::span<Candidate> block) const final {
    for (Candidate& candidate : block) score(candidate);
  }

 protected:
  using Problem::Problem;

  /// Reads the candidate's variables, and writes its objectives and violation.
  virtual void score(Candidate& candidate) const = 0;
};

}  // namespace gridfront
