// Part of the speed benchmark that compares gridfront's NSGA-II with those of other libraries, the "peers" pagmo and
// pymoo. This header declares one timed run. Each run is a process of its own, so that its peak memory can be measured.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "gridfront/framework/algorithm.hpp"

namespace gridfront::detail::experiments::speed {

/// A problem as a peer library sees it: bounds, and a function that returns one candidate's objectives to minimise.
struct PeerProblem {
  SearchSpace space;  ///< The genes' bounds and the number of objectives.
  std::function<Costs(std::span<const double> genes)> costs;
};

/// The settings of one timed run of NSGA-II.
struct TimedRunSettings {
  std::size_t population = 0;
  std::size_t evaluations = 0;
  std::uint64_t seed = 0;
  /// If set, this is called with the costs of the best points after each generation. Its time is not counted.
  std::function<void(const std::vector<Costs>&)> on_generation = {};
};

/// Runs pagmo's NSGA-II with its batch evaluator, on the threads of the current TBB arena.
void run_pagmo(const PeerProblem& problem, const TimedRunSettings& settings);

/// The main function of the child process, `gridfront_speed entrant ARGUMENTS`. The arguments are, in order:
/// 1. "gridfront" or "pagmo" to run that library, or "serve" to evaluate candidates for pymoo through a pipe;
/// 2. the number of threads;
/// 3. the seed;
/// 4. "watched" to print each generation's front, or "unwatched";
/// 5. the configuration file, followed by any KEY=VALUE overrides.
/// A run prints lines with the seconds elapsed and the costs of a front, and finally the growth of its peak memory.
void run_timed_process(const std::vector<std::string>& arguments);

}  // namespace gridfront::detail::experiments::speed
