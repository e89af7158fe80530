// The outline of a study, as manifest.json stores it: its cases, and the runs in each. A run is one algorithm with one
// seed.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/baseline_plan.hpp"
#include "gridfront/experiments/study/sweep.hpp"

namespace gridfront::detail::experiments {

/// The hash of each stored input array (see Inputs::freeze), by its dotted configuration key.
using FrozenHashes = std::map<std::string, std::string>;

/// What is known of a case without building its problem.
struct CasePlan : CaseLabel {
  std::vector<Objective> objectives = {};
  std::vector<std::string> algorithms = {};
  std::vector<std::uint64_t> seeds = {};
  std::size_t evaluations = 0;  ///< The budget of each run.
  std::vector<double> compromise_weights = {};
  std::optional<BaselinePlan> baseline = {};

  std::string config_hash = {};  ///< Names the stored copy of its configuration.
  FrozenHashes series = {};
  std::string problem_hash = {};  ///< Cases with equal hashes share a baseline and the indicators' scaling.

  /// Runs are numbered by algorithm, and within that by seed.
  [[nodiscard]] std::size_t run_count() const { return algorithms.size() * seeds.size(); }
  [[nodiscard]] std::size_t algorithm_of(std::size_t run) const { return run / seeds.size(); }
  [[nodiscard]] std::uint64_t seed_of(std::size_t run) const { return seeds[run % seeds.size()]; }
};

/// The cases that a result folder is to hold.
struct Study {
  std::string name;
  std::vector<std::string> swept_keys;
  std::vector<CasePlan> cases;

  [[nodiscard]] std::size_t run_count() const {
    std::size_t count = 0;
    for (const CasePlan& plan : cases) count += plan.run_count();
    return count;
  }
};

}  // namespace gridfront::detail::experiments
