#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/baseline_plan.hpp"
#include "gridfront/experiments/study/sweep.hpp"

namespace gridfront::detail::experiments {

/// By dotted key, the hash of each frozen array.
using FrozenHashes = std::map<std::string, std::string>;

/// What is known of a case without building it.
struct CasePlan : CaseLabel {
  std::vector<Objective> objectives = {};
  std::vector<std::string> algorithms = {};
  std::vector<std::uint64_t> seeds = {};
  std::size_t evaluations = 0;
  std::vector<double> compromise_weights = {};
  std::optional<BaselinePlan> baseline = {};

  std::string config_hash = {};
  FrozenHashes series = {};
  std::string problem_hash = {};  ///< Cases that share it share a baseline and the indicators' scale.

  /// Runs are numbered by algorithm, and within that by seed.
  [[nodiscard]] std::size_t run_count() const { return algorithms.size() * seeds.size(); }
  [[nodiscard]] std::size_t algorithm_of(std::size_t run) const { return run / seeds.size(); }
  [[nodiscard]] std::uint64_t seed_of(std::size_t run) const { return seeds[run % seeds.size()]; }
};

/// All that a result folder is to hold.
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
