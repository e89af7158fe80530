#pragma once

#include <cstddef>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// Solutions of which none dominates another and no two have the same costs, in lexicographic order of cost. Until it
/// is offered a feasible one, it holds just the one with the least violation.
class Archive {
 public:
  Archive() = default;
  /// From the members() of an earlier archive.
  explicit Archive(Population members) : members_(std::move(members)) {}

  /// Adds each solution that no member equals or dominates, and drops the members that it dominates.
  void add(const Population& solutions);

  /// Drops members until `capacity` are left: with two objectives those that add the least hypervolume, with more
  /// those nearest to another. Each objective's best goes last. Ties are drawn from `random`.
  void prune(std::size_t capacity, RandomStream& random);

  [[nodiscard]] const Population& members() const { return members_; }
  [[nodiscard]] bool feasible() const { return !members_.empty() && members_.front()->feasible(); }

 private:
  void add(const SolutionPtr& solution);
  void prune_by_contribution(std::size_t capacity, RandomStream& random);
  void prune_by_distance(std::size_t capacity, RandomStream& random);

  Population members_;
};

}  // namespace gridfront::detail
