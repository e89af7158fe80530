// The key `constraints` of a problem, which puts a `min` or a `max` on any objective that the problem can compute,
// whether it is optimised or not.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/problem.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail::problems {

/// The constraints of one problem. Wherever a method takes values, there is one for each objective that the problem can
/// compute, in the order of the list that the constraints were read with.
class Constraints {
 public:
  struct Limit {
    std::size_t index = 0;  ///< Into the problem's list of objectives.
    Objective objective;
    bool is_max = true;
    double bound = 0;
    std::string key = {};  ///< The key that sets it, for messages: "constraints.co2.max".

    /// Whether it keeps the objective from getting worse, as a `max` on a cost does.
    [[nodiscard]] bool is_on_worse_side() const { return is_max == (objective.sense == Sense::minimise); }
  };

  /// Declares `constraints` for a problem that can compute the objectives `known`.
  [[nodiscard]] static Option option(std::span<const Objective> known);

  Constraints() = default;
  /// Reads the key from a problem's section, where it may be absent. Throws InputError.
  Constraints(const Config& problem, std::span<const Objective> known);

  void add(Limit limit) { limits_.push_back(std::move(limit)); }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }
  /// The limit of that kind on an objective, or null.
  [[nodiscard]] const Limit* find(std::size_t index, bool is_max) const;

  /// The sum of how far the values miss the limits, each relative to its bound or to 1 if that is larger. It is 0 if
  /// they keep all limits but for rounding error, and infinite if a limited value is NaN.
  [[nodiscard]] double violation(std::span<const double> values) const;

  /// Adds a message to `audit.breaches` for each limit that the audit's objectives miss.
  void check(Audit& audit) const;

  /// Adds the limits to an exact model as rows. A formula may be more favourable than the true objective, so a row is
  /// valid only for a limit on the worse side. Other limits are left out, which loosens the bound but keeps it true.
  /// Returns the rows' slack variables, for ExactModel::constraint_slacks.
  std::vector<ExactModel::ConstraintSlack> add_rows(LinearModel& model, std::span<const Formula> formulas) const;

 private:
  std::vector<Limit> limits_;
};

}  // namespace gridfront::detail::problems
