#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/table.hpp"

namespace gridfront {

struct Variable {
  std::string name;
  double lower = 0;
  double upper = 1;
  bool integer = false;
};

enum class Sense { minimise, maximise };

struct Objective {
  std::string name;
  std::string unit = {};
  Sense sense = Sense::minimise;

  /// Turns the objective's value into a cost to minimise, and a cost back into the value.
  [[nodiscard]] double flip(double value) const { return (sense == Sense::maximise ? -value : value) + 0.0; }
};

/// Objective::flip() for each of the values, which may be none.
[[nodiscard]] std::vector<double> flipped(std::span<const Objective> objectives, std::vector<double> values);

/// One candidate of a block: the problem reads `variables` and writes the rest.
struct Candidate {
  std::span<const double> variables;
  std::span<double> objectives;  ///< In their own units and sense.
  double violation = 0;          ///< 0 if feasible; otherwise, how far from it.
};

/// The outcome of checking one solution from scratch.
struct Audit {
  std::vector<double> objectives;
  std::vector<double> magnitudes;     ///< The size of the terms behind each objective, which scales its rounding.
  std::vector<std::string> breaches;  ///< Each broken limit, with where and by how much.
};

/// Something to optimise. All of its methods are const and may be called from several threads at once.
class Problem {
 public:
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<Objective>& objectives() const { return objectives_; }

  /// Decodes, repairs and scores each candidate. A result must not depend on the other candidates of its block.
  virtual void evaluate(std::span<Candidate> block) const = 0;

  /// What one solution does, as a table. By default, a row of its variables.
  [[nodiscard]] virtual Table trace(std::span<const double> variables) const;

  /// Checks one solution, by other code than evaluate() where the problem has some. By default, evaluates it again.
  [[nodiscard]] virtual Audit audit(std::span<const double> variables) const;

  /// Points that sample the true Pareto front, in the objectives' own sense; none where it is not known.
  [[nodiscard]] virtual std::vector<std::vector<double>> true_front() const { return {}; }

  /// A few lines that tell the user what was built.
  [[nodiscard]] virtual std::vector<std::string> summary() const { return {}; }

 protected:
  /// Throws std::invalid_argument without objectives, or on bounds that hold no value.
  Problem(std::vector<Variable> variables, std::vector<Objective> objectives);

 private:
  std::vector<Variable> variables_;
  std::vector<Objective> objectives_;
};

/// A problem that scores one candidate at a time.
class SimpleProblem : public Problem {
 public:
  void evaluate(std::span<Candidate> block) const final {
    for (Candidate& candidate : block) score(candidate);
  }

 protected:
  using Problem::Problem;

  virtual void score(Candidate& candidate) const = 0;
};

}  // namespace gridfront
