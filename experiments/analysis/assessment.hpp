#pragma once

#include <limits>
#include <vector>

#include "gridfront/framework/exact/baseline.hpp"
#include "gridfront/framework/pareto/archive.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail::experiments {

/// The non-dominated points of many runs together. Past its capacity it is thinned like a run's archive, so that each
/// further run costs the same.
class Pool {
 public:
  static constexpr std::size_t capacity = 3000;

  struct Origin {
    std::size_t run = 0;
    std::size_t index = 0;  ///< In that run's front.
  };

  void add(const std::vector<Costs>& front, std::size_t run);

  [[nodiscard]] std::vector<Costs> points() const;
  [[nodiscard]] Origin origin_of(std::size_t point) const;
  /// Of all that were added, in each objective.
  [[nodiscard]] const Costs& worst() const { return worst_; }

 private:
  Archive archive_;
  Costs worst_;
};

/// What all runs of one problem are measured against.
struct ReferenceFront {
  /// In scaled costs. A little beyond the worst, so that a front's ends count too.
  static constexpr double reference_point = 1.1;

  bool is_true_front = false;  ///< Otherwise it is the pool of all runs.
  Scaling scaling;
  std::vector<Costs> targets;  ///< Scaled. Empty if no run has a front and the true one is not known.
};

/// As costs; empty where it is not known.
[[nodiscard]] std::vector<Costs> true_front_of(const Problem& problem);

/// The pool counts only without a true front.
[[nodiscard]] ReferenceFront make_reference_front(std::vector<Costs> true_front, const Pool& pool);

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

struct Gauge {
  const std::vector<Objective>& objectives;
  const ReferenceFront& reference;
  const Baseline* baseline = nullptr;

  [[nodiscard]] Quality measure(const std::vector<Costs>& front) const;
  /// Without IGD+, epsilon and spacing, which cost the most.
  [[nodiscard]] Quality measure_briefly(const std::vector<Costs>& front) const;
  /// NaN where there is no hypervolume.
  [[nodiscard]] double hypervolume_of_targets() const;
};

}  // namespace gridfront::detail::experiments
