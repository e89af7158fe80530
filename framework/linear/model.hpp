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

/// One member of a choice: an expression that lies between 0 and 1.
struct Alternative {
  Expression share;
  bool joins_previous = false;
};

/// The equations of a problem, for any solver. Whatever does not fit, such as a NaN, is a std::invalid_argument.
///
///     const Var level = model.variable("level_kwh", 0, 100);
///     model.require("storage", level == previous + 0.9 * charge_kw - discharge_kw);
///     model.exclude("one_way", charge_kw / 50, discharge_kw / 50);
///
/// A model over time is written a stage at a time, which lets its hard parts be solved a few stages at a time. A name
/// may come again in each stage.
class LinearModel {
 public:
  /// A name's place in labels(), and the stage in which it was given.
  struct Name {
    std::uint32_t label = 0;
    std::uint32_t stage = 0;
  };

  struct VariableEntry {
    Name name;
    Interval bounds;
    bool integer = false;
    bool inner = false;            ///< See mark_inner().
    std::uint32_t rows = 0;        ///< How many rows it is in.
    std::uint32_t last_stage = 0;  ///< That of the last of them.
  };

  /// Its alternatives are those from `first` on.
  struct ChoiceEntry {
    Name name;
    std::size_t first = 0;
    std::size_t count = 0;
  };

  /// A bound that the user set, and that may be why there is no solution.
  struct Limit {
    Var variable;
    bool is_upper = false;
    std::uint32_t breach = 0;  ///< Labels.
    std::uint32_t unit = 0;
  };

  /// How much the model holds before a stage.
  struct Extent {
    std::size_t variables = 0;
    std::size_t rows = 0;
    std::size_t choices = 0;
  };

  /// What follows belongs to the next stage. What comes before the first call is stage 0.
  void begin_stage() { stage_starts_.push_back(extent_before(stage_count())); }

  /// For a model whose stages all depend on a few variables, such as sizes: it is then never solved in parts.
  void keep_whole() { stays_whole_ = true; }
  [[nodiscard]] bool stays_whole() const { return stays_whole_; }

  /// Bounds must be finite, since that is what turns any duals into a proven bound. Tight ones solve faster.
  Var variable(std::string_view name, double lower, double upper);
  Var integer(std::string_view name, double lower, double upper);
  void require(std::string_view name, const Relation& relation);

  /// At most one alternative is above 0, or two neighbours that are joined. The model's rows must keep their sum at
  /// most 1, and they may use only this stage's variables. Binaries are added only where a solution breaks the rule.
  void choose(std::string_view name, const std::vector<Alternative>& alternatives);
  /// Two expressions between 0 and 1, of which at most one is above 0.
  void exclude(std::string_view name, const Expression& one, const Expression& other);

  /// Promises that a mix of the other variables of its choice can stand in for this one, in every row and objective.
  /// It is then left out, at 0, for as long as that choice has no binaries.
  void mark_inner(Var variable) { variables_.at(variable.index).inner = true; }

  /// Words the passing of a variable's bound, as in "store is below soc_min" and "kWh", to explain infeasibility.
  void name_lower_limit(Var variable, std::string_view breach, std::string_view unit);
  void name_upper_limit(Var variable, std::string_view breach, std::string_view unit);
  void set_bounds(Var variable, Interval bounds);

  /// The least and greatest values that the variables' bounds allow it.
  [[nodiscard]] Interval range_of(const Expression& expression) const;

  // The rest is the program's own, and may change.

  [[nodiscard]] std::size_t stage_count() const { return stage_starts_.size(); }
  /// For stage_count(), the whole model.
  [[nodiscard]] Extent extent_before(std::size_t stage) const;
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
  std::uint32_t label_of(std::string_view text);
  Name name_of(std::string_view text);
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
