#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront::detail {

/// The stages from `first` up to, but without, `end`.
struct Stages {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// One binary's worth of a choice: either the alternatives before `left_end` are all 0, or those from `right_first` on.
/// A solution that keeps all of a choice's splits keeps the choice.
struct Split {
  std::size_t choice = 0;
  std::size_t left_end = 0;
  std::size_t right_first = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): version 16 mistakes the 0 of a defaulted comparison for a pointer.
  auto operator<=>(const Split&) const = default;
};

using Splits = std::set<Split>;

/// Every split of the stages' choices.
[[nodiscard]] Splits all_splits(const LinearModel& model, Stages stages);

/// Those that the values break. `values` are of the stages' own variables, from their first on.
[[nodiscard]] Splits broken_splits(const LinearModel& model, Stages stages, std::span<const double> values);

/// Some stages of a model as a programme, with costs of 0.
///
/// Its columns are the stages' own variables, then a copy of each earlier one that their rows use, then a binary for
/// each of the splits. Its rows are the stages' own, then two for each split.
struct Excerpt {
  Program program;
  std::vector<std::uint32_t> variables;  ///< What each column before the binaries is in the model.

  Excerpt(const LinearModel& model, Stages stages, const Splits& splits);
};

}  // namespace gridfront::detail
