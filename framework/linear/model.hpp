// The modelling layer for exact solution: a problem writes its variables and constraints into a LinearModel, which does
// not depend on any solver. The objectives are given separately; see exact/solvable.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/framework/linear/program.hpp"

namespace gridfront {

/// One member of a choice, which is an either-or rule such as "charge or discharge"; see LinearModel::choose().
struct Alternative {
  Expression share;             ///< How far the alternative is in use, from 0 (not at all) to 1.
  bool joins_previous = false;  ///< Whether this alternative and the one before it may both be above 0.
};

/// The variables and constraints of a mixed-integer linear model. Invalid input, such as a NaN coefficient, throws
/// std::invalid_argument.
///
///     const Var level = model.variable("level_kwh", 0, 100);
///     model.require("storage", level == previous + 0.9 * charge_kw - discharge_kw);
///     model.exclude("one_way", charge_kw / 50, discharge_kw / 50);
///
/// A model over time should be written in stages, usually one for each time step; see begin_stage(). Its integers can
/// then be solved a few stages at a time, which is much faster. A constraint may use variables of earlier stages.
/// Names appear in messages and exported files, and may be repeated in each stage.
class LinearModel {
 public:
  /// The name of a variable, row or choice: the index of its text in labels(), and the stage in which it was added.
  struct Name {
    std::uint32_t label = 0;
    std::uint32_t stage = 0;
  };

  /// What the model records about a variable.
  struct VariableEntry {
    Name name;
    Interval bounds;
    bool integer = false;
    bool inner = false;            ///< See mark_inner().
    std::uint32_t rows = 0;        ///< The number of rows (constraints) that use the variable.
    std::uint32_t last_stage = 0;  ///< The stage of the last such row.
  };

  /// A choice. The alternatives of all choices are numbered in one sequence, and this one has the `count` from index
  /// `first` on.
  struct ChoiceEntry {
    Name name;
    std::size_t first = 0;
    std::size_t count = 0;
  };

  /// A variable's bound that comes from the user's input, and so may be why the model is infeasible.
  struct Limit {
    Var variable;
    bool is_upper = false;
    std::uint32_t breach = 0;  ///< The index in labels() of the text that describes a violation.
    std::uint32_t unit = 0;    ///< The index in labels() of the variable's unit.
  };

  /// The numbers of variables, rows and choices that come before some stage.
  struct Extent {
    std::size_t variables = 0;
    std::size_t rows = 0;
    std::size_t choices = 0;
  };

  /// Starts a new stage, to which all later additions belong. Whatever precedes the first call is stage 0.
  void begin_stage() { stage_starts_.push_back(extent_before(stage_count())); }

  /// Forbids solving the model a few stages at a time. Call this if all stages depend on a few shared variables, such
  /// as the sizes of components.
  void keep_whole() { stays_whole_ = true; }
  [[nodiscard]] bool stays_whole() const { return stays_whole_; }

  /// Adds a continuous variable. Its bounds must be finite, because only then do inexact duals still prove a lower
  /// bound (see dual_bound()). Tight bounds make the solve faster.
  Var variable(std::string_view name, double lower, double upper);
  /// Adds an integer variable, with its bounds rounded inwards. Bounds of 0 and 1 make a binary.
  Var integer(std::string_view name, double lower, double upper);
  /// Adds a constraint.
  void require(std::string_view name, const Relation& relation);

  /// Adds a choice: at most one alternative may have a share above 0, or two neighbours if the second `joins_previous`.
  /// This generalises special ordered sets of types 1 and 2. The alternatives may use only this stage's variables, and
  /// the caller must add constraints that keep the sum of the shares at most 1. Binaries are added lazily, only where a
  /// solution violates the choice.
  void choose(std::string_view name, const std::vector<Alternative>& alternatives);
  /// Allows at most one of two expressions to be above 0, as for charging and discharging. Each must be scaled to lie
  /// between 0 and 1. This adds both the choice and the constraint one + other <= 1.
  void exclude(std::string_view name, const Expression& one, const Expression& other);

  /// A hint for speed, for a variable that is an alternative of a choice. The caller promises that a convex combination
  /// of the choice's other variables can replace it in every constraint and objective. An example is the weight of a
  /// breakpoint that lies inside a curve's convex hull. The LP relaxation does not need such a variable, so it is left
  /// out, at 0, until its choice gets binaries.
  void mark_inner(Var variable) { variables_.at(variable.index).inner = true; }

  /// Marks a variable's bound as one to report if the model is infeasible. `breach` describes a violation of the bound,
  /// as in "store is below soc_min", and `unit` is the variable's unit, as in "kWh".
  void name_lower_limit(Var variable, std::string_view breach, std::string_view unit);
  void name_upper_limit(Var variable, std::string_view breach, std::string_view unit);
  /// Replaces a variable's bounds, which must be finite and in order.
  void set_bounds(Var variable, Interval bounds);

  /// Bounds on the expression's value that follow from the variables' bounds alone, term by term.
  [[nodiscard]] Interval range_of(const Expression& expression) const;

  // The rest is internal to gridfront, and may change.

  [[nodiscard]] std::size_t stage_count() const { return stage_starts_.size(); }
  /// The numbers of variables, rows and choices in the stages before `stage`. Passing stage_count() gives the size of
  /// the whole model.
  [[nodiscard]] Extent extent_before(std::size_t stage) const;
  /// The distinct texts of all names and messages.
  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }
  [[nodiscard]] const std::vector<VariableEntry>& variables() const { return variables_; }
  [[nodiscard]] const TermLists& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Interval>& row_bounds() const { return row_bounds_; }
  [[nodiscard]] const std::vector<Name>& row_names() const { return row_names_; }
  [[nodiscard]] const std::vector<ChoiceEntry>& choices() const { return choices_; }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }

  /// An alternative's share is its constant plus its terms.
  [[nodiscard]] std::span<const Term> alternative_terms(std::size_t index) const { return alternatives_[index]; }
  [[nodiscard]] double alternative_constant(std::size_t index) const { return alternative_constants_[index]; }
  [[nodiscard]] bool joins_previous(std::size_t index) const { return joins_previous_[index]; }

 private:
  /// The index of the text in labels(), to which it is added if it is new.
  std::uint32_t label_of(std::string_view text);
  Name name_of(std::string_view text);
  /// Returns the expression with its terms merged. Throws if it has a number that is not finite, or a variable that is
  /// unknown or has an index below `first`.
  [[nodiscard]] Expression checked(std::string_view name, const Expression& expression, std::size_t first) const;

  std::vector<Extent> stage_starts_ = {{}};
  std::vector<std::string> labels_;
  std::map<std::string, std::uint32_t, std::less<>> label_indices_;
  std::vector<VariableEntry> variables_;
  TermLists rows_;
  std::vector<Interval> row_bounds_;
  std::vector<Name> row_names_;
  std::vector<ChoiceEntry> choices_;
  TermLists alternatives_;
  std::vector<double> alternative_constants_;
  std::vector<bool> joins_previous_;
  std::vector<Limit> limits_;
  bool stays_whole_ = false;
};

}  // namespace gridfront
