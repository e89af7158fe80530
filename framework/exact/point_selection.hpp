// The last step of the exact baseline (see baseline.hpp): choosing which of the solutions that its weighted-sum solves
// have found are reported as its Pareto front. Costs are objectives to be minimised. Scaled costs are divided by each
// objective's range over the front, and scaled weights are multiplied by it.
#pragma once

#include <vector>

#include "gridfront/framework/exact/baseline_solver.hpp"

namespace gridfront::detail {

/// Chooses the front's points from a finished BaselineSolver. The anchors are the best solution for each objective. The
/// interior points are the other solutions, without any that is dominated by a chosen point or nearly equal to one.
class PointSelection {
 public:
  /// One chosen point.
  struct Entry {
    IncumbentPtr incumbent;                                                   ///< The solution.
    ExactPoint::Status status_unless_optimal = ExactPoint::Status::feasible;  ///< Reported if a gap remains.
    std::size_t optimised = 0;  ///< The objective with the largest scaled weight, on which the bound is stated.
  };

  PointSelection(const ExactTask& task, const BaselineSolver& baseline_solver);

  /// Adds points until there are `count`, by combining the two neighbouring solutions that span the largest rectangle
  /// in objective space (see blends()). It stops early if no blend gives a new point, and does nothing unless there are
  /// two objectives.
  void fill(std::size_t count);

  /// The lower bounds on weighted sums of the costs that the solves have proved.
  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }
  /// One for each objective. Their incumbents are all null if no feasible solution was found.
  [[nodiscard]] const std::vector<Entry>& anchors() const { return anchors_; }
  /// In lexicographic order of cost.
  [[nodiscard]] const std::vector<Entry>& interior() const { return interior_; }

 private:
  /// The Entry::status_unless_optimal for the solve with this index.
  [[nodiscard]] ExactPoint::Status status_of(std::size_t solve) const;
  /// The solution with the lowest weighted cost among those of all the solves, or null if there is none.
  [[nodiscard]] IncumbentPtr best_for(const Costs& weights) const;
  /// For each objective, (cost of `to` - cost of `from`) / range.
  [[nodiscard]] Costs scaled_distance(const Incumbent& from, const Incumbent& to) const;
  /// Adds an interior point unless a chosen one makes it redundant, and returns whether it was added.
  bool offer(const Entry& entry);
  /// Adds the best blend of two neighbouring points that is not redundant, if there is one.
  void bisect(const Incumbent& from, const Incumbent& to);

  const ExactTask& task_;
  const BaselineSolver& baseline_solver_;
  std::vector<Cut> cuts_;
  std::vector<Entry> anchors_;
  std::vector<Entry> interior_;
};

}  // namespace gridfront::detail
