#include "gridfront/framework/linear/subproblem.hpp"

#include <algorithm>
#include <map>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {
namespace {

/// An alternative below this counts as 0. It exceeds what a solver's integrality tolerance lets through.
constexpr double negligible_share = 1e-6;

template <class Visit>
void for_each_split(const LinearModel& model, std::size_t choice, Visit visit) {
  const auto [name, first, count] = model.choices()[choice];
  for (std::size_t right = 1; right < count; ++right) {
    if (!model.joins_previous(first + right)) {
      visit(Split{choice, right, right});
    } else if (right >= 2 && model.joins_previous(first + right - 1)) {
      visit(Split{choice, right - 1, right});
    }
  }
}

/// Maps a model's variables to a subproblem's columns, and adds those columns as they are needed.
class ColumnMap {
 public:
  static constexpr std::uint32_t left_out = -1;

  ColumnMap(const LinearModel& model, Stages stages, const Splits& splits, Subproblem& subproblem)
      : model_(model),
        subproblem_(subproblem),
        first_(model.extent_before(stages.first).variables),
        own_(model.extent_before(stages.end).variables - first_, left_out) {
    std::vector<bool> in_split_choice(own_.size());
    for (const Split& split : splits) {
      const auto [name, first, count] = model.choices()[split.choice];
      for (std::size_t i = first; i < first + count; ++i) {
        for (const Term& term : model.alternative_terms(i)) in_split_choice[term.index - first_] = true;
      }
    }
    for (std::size_t i = 0; i < own_.size(); ++i) {
      if (in_split_choice[i] || !model.variables()[first_ + i].inner) own_[i] = add(first_ + i);
    }
  }

  void append(std::span<const Term> terms, std::vector<Term>& by_column) {
    for (const Term& term : terms) {
      const std::uint32_t column = term.index >= first_ ? own_[term.index - first_] : copy_of(term.index);
      if (column != left_out) by_column.push_back({column, term.factor});
    }
  }

 private:
  std::uint32_t add(std::size_t variable) {
    const LinearModel::VariableEntry& entry = model_.variables()[variable];
    subproblem_.program.columns.push_back({entry.bounds, 0, entry.integer});
    subproblem_.variables.push_back(static_cast<std::uint32_t>(variable));
    return static_cast<std::uint32_t>(subproblem_.variables.size() - 1);
  }

  std::uint32_t copy_of(std::uint32_t variable) {
    const auto [entry, is_new] = copies_.try_emplace(variable);
    if (is_new) entry->second = add(variable);
    return entry->second;
  }

  const LinearModel& model_;
  Subproblem& subproblem_;
  std::size_t first_;
  std::vector<std::uint32_t> own_;
  std::map<std::uint32_t, std::uint32_t> copies_;
};

}  // namespace

Splits all_splits(const LinearModel& model, Stages stages) {
  Splits splits;
  const std::size_t end = model.extent_before(stages.end).choices;
  for (std::size_t choice = model.extent_before(stages.first).choices; choice < end; ++choice) {
    for_each_split(model, choice, [&](const Split& split) { splits.insert(splits.end(), split); });
  }
  return splits;
}

Splits violated_splits(const LinearModel& model, Stages stages, std::span<const double> values) {
  const LinearModel::Extent start = model.extent_before(stages.first);
  const std::size_t end = model.extent_before(stages.end).choices;
  Splits violated;
  std::vector<double> sums_before;
  for (std::size_t choice = start.choices; choice < end; ++choice) {
    const auto [name, first, count] = model.choices()[choice];
    sums_before.assign(1, 0.0);
    for (std::size_t i = first; i < first + count; ++i) {
      double share = model.alternative_constant(i);
      for (const Term& term : model.alternative_terms(i)) share += term.factor * values[term.index - start.variables];
      sums_before.push_back(sums_before.back() + share);
    }
    for_each_split(model, choice, [&](const Split& split) {
      const double right = sums_before.back() - sums_before[split.right_first];
      if (std::min(sums_before[split.left_end], right) > negligible_share) violated.insert(violated.end(), split);
    });
  }
  return violated;
}

Subproblem::Subproblem(const LinearModel& model, Stages stages, const Splits& splits) {
  ColumnMap columns(model, stages, splits, *this);
  std::vector<Term> terms;
  const std::size_t end = model.extent_before(stages.end).rows;
  for (std::size_t row = model.extent_before(stages.first).rows; row < end; ++row) {
    terms.clear();
    columns.append(model.rows()[row], terms);
    program.rows.push_back(terms);
    program.row_bounds.push_back(model.row_bounds()[row]);
  }

  for (const Split& split : splits) {
    const LinearModel::ChoiceEntry& choice = model.choices()[split.choice];
    const auto share_of = [&](std::size_t from, std::size_t to) {
      Expression share;
      for (std::size_t i = choice.first + from; i < choice.first + to; ++i) {
        columns.append(model.alternative_terms(i), share.terms);
        share.constant += model.alternative_constant(i);
      }
      return share;
    };
    const Var goes_right{static_cast<std::uint32_t>(program.columns.size())};
    program.columns.push_back({{0, 1}, 0, true});
    program.add_row(share_of(0, split.left_end) + goes_right, {-infinity, 1});
    program.add_row(share_of(split.right_first, choice.count) - goes_right, {-infinity, 0});
  }
}

}  // namespace gridfront::detail
