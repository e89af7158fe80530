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
};

struct RunQuality {
  Quality final;
  std::vector<Quality> history;  ///< One a snapshot, with only the hypervolume and the best values.
};

struct Assessment {
  Yardstick yardstick;
  std::vector<RunQuality> runs;
};

/// The non-dominated points of all runs together.
[[nodiscard]] std::vector<Costs> pooled_front(const std::vector<RunResult>& runs);

[[nodiscard]] Assessment assess(const Problem& problem, const std::vector<RunResult>& runs);

}  // namespace gridfront
