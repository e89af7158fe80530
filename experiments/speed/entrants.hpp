// The runs that the race of the peers times. Each is a process of its own, which gives its peak memory too.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "gridfront/framework/algorithm.hpp"

namespace gridfront::detail::experiments::speed {

/// What a peer gets of a problem.
struct PeerProblem {
  SearchSpace space;
  std::function<Costs(std::span<const double> genes)> costs;
};

struct Heat {
  std::size_t population = 0;
  std::size_t evaluations = 0;
  std::uint64_t seed = 0;
  /// Told of the best points so far after each generation, if it is set. The time that it takes is not counted.
  std::function<void(const std::vector<Costs>&)> watch = {};
};

/// NSGA-II with its batch evaluator, on the threads of the present arena.
void run_pagmo(const PeerProblem& problem, const Heat& heat);

/// `words` are: gridfront or pagmo, or serve for a peer at the other end of a pipe; the threads; the seed; whether to
/// print each generation's front; the configuration; and its overrides. It prints lines of the seconds so far, each
/// followed by the costs of a front, and last what it has added to its peak memory.
void run_entrant(const std::vector<std::string>& words);

}  // namespace gridfront::detail::experiments::speed
