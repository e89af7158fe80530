#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

enum class Sampler {
  monte_carlo,
  latin_hypercube,  ///< Each variable has one sample in each of `count` equally likely strata.
  roulette          ///< Seven bins of the normal score, each one deviation wide, and each at its middle.
};

struct SamplePlan {
  Sampler sampler = Sampler::monte_carlo;
  std::size_t count = 1;
  std::size_t variables = 1;
  double correlation = 0;  ///< From each variable to the next, as correlated_uniforms() has it.
};

/// Equally likely samples, each with a number between 0 and 1 for each variable, to be put through quantile(). They use
/// the streams from `key`'s member on, at most two a sample, and do not depend on the threads.
[[nodiscard]] std::vector<std::vector<double>> draw_samples(const SamplePlan& plan, StreamKey key);

/// One way through a tree.
struct TreePath {
  std::vector<std::size_t> branches;  ///< Which one at each level.
  double probability = 1;             ///< The product of theirs.
};

/// All of them, with the last level changing fastest. Each level lists the probabilities of its branches.
[[nodiscard]] std::vector<TreePath> tree_paths(const std::vector<std::vector<double>>& levels);

}  // namespace gridfront::detail::problems
