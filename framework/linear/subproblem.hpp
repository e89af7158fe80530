// Converts a LinearModel, or some of its stages (time steps), into a Program that a solver can take.
//
// A choice is a rule from LinearModel::choose(): of an ordered list of alternatives, only one, or two joined
// neighbours, may be above 0. A solver knows nothing of choices, so they are enforced by binaries, one for each Split.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront::detail {

/// The half-open range of stages [first, end).
struct Stages {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// A disjunction that one binary enforces: in the choice with index `choice`, either the alternatives before `left_end`
/// are all 0, or those from `right_first` on are all 0. This is how solvers branch on special ordered sets. A solution
/// that satisfies all the splits of a choice satisfies the choice.
struct Split {
  std::size_t choice = 0;
  std::size_t left_end = 0;
  std::size_t right_first = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): version 16 mistakes the 0 of a defaulted comparison for a pointer.
  auto operator<=>(const Split&) const = default;
};

using Splits = std::set<Split>;

/// Every split of every choice in the stages.
[[nodiscard]] Splits all_splits(const LinearModel& model, Stages stages);

/// The splits in the stages that a solution violates. `values[0]` is the value of the first variable of stage
/// `stages.first`, and the other variables follow in the model's order.
[[nodiscard]] Splits violated_splits(const LinearModel& model, Stages stages, std::span<const double> values);

/// A range of a model's stages as a programme, with all costs 0 for the caller to set. Only the given splits are
/// enforced.
///
/// The columns are the stages' own variables, then a copy of each earlier variable that their rows use, then a binary
/// for each split. A variable that the LP relaxation does not need (see LinearModel::mark_inner()) is left out unless
/// its choice has a split here. The rows are the stages' own, then two for each split.
struct Subproblem {
  Program program;
  std::vector<std::uint32_t> variables;  ///< For each column before the binaries, its index in the model.

  Subproblem(const LinearModel& model, Stages stages, const Splits& splits);
};

}  // namespace gridfront::detail
