#pragma once

#include <deque>
#include <vector>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/exact/weighted_solve.hpp"

namespace gridfront::detail {

/// All the solves of one baseline, in the order that makes the most of a time limit: each objective alone, the same
/// with ties broken, the relaxations between them, and then passes of refinement over all that are still open.
class Campaign {
 public:
  Campaign(const ExactTask& task, const BaselineSettings& settings, const BaselineObserver& observer);

  /// Throws InputError if there is no feasible solution.
  void run();

  /// First each objective alone; with several, then the same with ties broken, and those between.
  [[nodiscard]] const std::deque<WeightedSolve>& solves() const { return solves_; }
  /// How many of them are at the front's ends.
  [[nodiscard]] std::size_t end_count() const { return objectives_ == 1 ? 1 : 2 * objectives_; }
  [[nodiscard]] const IncumbentPtr& do_nothing() const { return do_nothing_; }
  /// Roughly each objective's range, by which the weights are scaled.
  [[nodiscard]] const Costs& spans() const { return spans_; }
  [[nodiscard]] bool wants_more(std::size_t solve) const;

 private:
  [[nodiscard]] double wanted_gap(std::size_t solve) const;
  void solve_ends();
  void solve_between();
  void measure_spans();
  void add(Costs scaled_weights);
  /// One step of each solve from `first` to before `end` that wants it. Whether there was any.
  bool advance(std::size_t first, std::size_t end);

  const ExactTask& task_;
  const BaselineSettings& settings_;
  const BaselineObserver& observer_;
  std::size_t objectives_;
  IncumbentPtr do_nothing_;
  Costs spans_;
  /// What gaps are shares of: the spans, but for one that a ruinous solution, as with lost load, has blown up.
  Costs stakes_;
  std::deque<WeightedSolve> solves_;
};

}  // namespace gridfront::detail
