// The archive of non-dominated solutions. The search loop keeps one as a run's result. The particle swarm and
// multi-verse algorithms also use one to hold their leaders, the good solutions towards which they move candidates.
#pragma once

#include <cstddef>

#include "gridfront/framework/random.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// A set of solutions in which none dominates another and no two have the same costs (objective values to be
/// minimised). The members are in lexicographic order of cost. Until a feasible solution is added, the archive holds
/// only the solution with the smallest constraint violation.
class Archive {
 public:
  Archive() = default;
  /// Restores an archive from the members() of an earlier one. They are not checked or sorted again.
  explicit Archive(Population members) : members_(std::move(members)) {}

  /// Adds each solution that no member equals or dominates, and drops the members that it dominates.
  void add(const Population& solutions);

  /// Drops members one at a time until `capacity` are left. With two objectives it drops the member that contributes
  /// the least hypervolume, and with more, the one nearest to another member. The best member in each objective is
  /// dropped last. `random` breaks ties.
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
