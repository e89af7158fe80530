#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/analysis/assessment.hpp"
#include "gridfront/experiments/analysis/breakdown.hpp"
#include "gridfront/experiments/analysis/designs.hpp"
#include "gridfront/experiments/analysis/warnings.hpp"
#include "gridfront/experiments/results/store.hpp"
#include "gridfront/experiments/statistics/comparison.hpp"
#include "gridfront/experiments/statistics/convergence.hpp"
#include "gridfront/experiments/statistics/rank_tests.hpp"

namespace gridfront::detail::experiments {

/// Something that the algorithms are compared on.
struct Indicator {
  std::string column;  ///< In runs.csv.
  std::string label;
  Sense sense = Sense::maximise;
  std::function<double(const Quality&)> of;
  double ideal = Quality::undefined;
  std::string ideal_label = {};  ///< As in "the proven bound".
};

struct Contest : Comparison {
  Indicator indicator;
};

struct RunScore {
  Quality quality;
  double seconds = 0;
  std::size_t solutions = 0;
  std::size_t local_search_evaluations = 0;
};

struct Compromise {
  std::string solution;
  Costs costs;
  std::optional<Retrial> unseen = {};
};

/// What is kept of a case once its runs have been read.
struct CaseFindings {
  const CasePlan& plan;
  std::vector<RunScore> runs = {};
  std::vector<Contest> contests = {};  ///< The headline first.
  std::vector<Convergence> convergence = {};
  std::optional<Compromise> compromise = {};  ///< The fuzzy choice from the pool of its runs.
  std::optional<StoredBaseline> exact = {};
  std::optional<Costs> do_nothing = {};
  std::string why_not_nothing = {};  ///< If doing nothing is not feasible.
  bool has_true_front = false;
  Scaling scaling = {};
  std::optional<Costs> do_nothing_unseen = {};
  std::vector<Breakdown> breakdowns = {};  ///< The compromise's first.
  std::vector<Blueprint> blueprints = {};  ///< The same.

  [[nodiscard]] const Contest& headline() const { return contests.front(); }
  [[nodiscard]] bool lacks_seeds() const { return plan.seeds.size() < headline().seeds_needed; }
  /// The algorithms with the best median; none if all failed on half their seeds.
  [[nodiscard]] std::vector<std::string> winners() const;
  /// Null without any.
  [[nodiscard]] const Baseline* baseline() const { return exact ? &exact->baseline : nullptr; }
  [[nodiscard]] const BoundFront* bounds() const {
    return exact && exact->baseline.bounds ? &*exact->baseline.bounds : nullptr;
  }
  /// A value for each of an algorithm's seeds.
  [[nodiscard]] std::vector<double> sample(std::size_t algorithm,
                                           const std::function<double(const RunScore&)>& value_of) const;
  [[nodiscard]] std::vector<double> sample(std::size_t algorithm, const Indicator& indicator) const;
};

/// The algorithms that every case has, ranked in each case by their headline's median.
struct Ranking : Friedman {
  std::vector<std::string> algorithms;
  std::vector<std::size_t> firsts = {};  ///< In how many cases each is first, alone or tied.
  bool has_enough_cases = false;         ///< With fewer, not even one order in all of them would be significant.
  bool repeats_a_problem = false;        ///< The test would then count the same evidence several times.

  [[nodiscard]] bool is_testable() const { return has_enough_cases && !repeats_a_problem; }
  [[nodiscard]] std::string_view verdict() const;
};

struct Findings {
  std::vector<CaseFindings> cases;
  std::optional<Ranking> ranking;  ///< With at least two cases and two algorithms.
  Warnings warnings;
};

/// One run while it is in memory.
struct MeasuredRun {
  RunResult result;
  Quality quality;
  std::vector<Quality> history;
  std::vector<Retrial> unseen = {};
};

using RunVisitor = std::function<void(const CasePlan& plan, std::size_t run, const MeasuredRun&)>;

/// Measures and compares a finished study. It reads a few runs at a time, and shows each to `visit` in their order. The
/// store must outlive the result.
[[nodiscard]] Findings analyse(const ResultStore& store, const Registry& registry, const RunVisitor& visit);

}  // namespace gridfront::detail::experiments
