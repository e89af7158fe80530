#pragma once

#include <limits>
#include <vector>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront {

/// What all runs of a case are measured against.
struct Yardstick {
  /// In scaled costs. A little beyond the worst, so that a front's ends count too.
  static constexpr double reference_point = 1.1;

  bool is_true_front = false;  ///< Otherwise it is the non-dominated points of all runs together.
  Scaling scaling;
  std::vector<Costs> targets;  ///< Scaled. Empty if no run has a front and the true one is not known.
};

/// NaN where an indicator is not defined.
struct Quality {
  static constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

  double hypervolume = undefined;
  double igd_plus = undefined;
  double epsilon = undefined;
  double spacing = undefined;
  std::vector<double> best;  ///< In each objective, in its own sense.

  /// These need a baseline.
  double front_score = undefined;
  double gap = undefined;  ///< With one objective: from the best to the bound, as an exact point's is measured.
  std::vector<double> gain_shares;  ///< Of the way from doing nothing to each objective's bound.
};

struct RunQuality {
  Quality final;
  std::vector<Quality> history;  ///< One a snapshot, without IGD+, epsilon and spacing.
};

struct Assessment {
  Yardstick yardstick;
  std::vector<RunQuality> runs;
};

/// The non-dominated points of all runs together.
[[nodiscard]] std::vector<Costs> pooled_front(const std::vector<RunResult>& runs);

[[nodiscard]] Assessment assess(const Problem& problem, const std::vector<RunResult>& runs,
                                const Baseline* baseline = nullptr);

}  // namespace gridfront
