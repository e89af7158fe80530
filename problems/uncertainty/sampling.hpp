// The building blocks of scenario generation: samples of uniform random numbers, and the paths of a scenario tree.
#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

enum class Sampler {
  monte_carlo,
  latin_hypercube,  ///< Each variable has one sample in each of `count` equally likely strata.
  roulette          ///< Each draw is rounded to a whole number of standard deviations of a normal variable, -3 to 3.
};

struct SamplingOptions {
  Sampler sampler = Sampler::monte_carlo;
  std::size_t count = 1;      ///< The number of samples.
  std::size_t variables = 1;  ///< The length of each sample, such as one variable for each hour.
  double correlation = 0;     ///< The AR(1) coefficient between consecutive variables; see correlated_uniforms().
};

/// Returns equally likely samples, each with a number between 0 and 1 for each variable. quantile() turns such a number
/// into a value of a distribution. The draws use consecutive random streams starting at `key.member`, at most two for
/// each sample, so they do not depend on the number of threads.
[[nodiscard]] std::vector<std::vector<double>> draw_samples(const SamplingOptions& options, StreamKey key);

/// One path from the root of a scenario tree to a leaf. Each level of the tree is one independent random choice, such
/// as low or high demand, and its branches are the outcomes. A path is thus one combination of outcomes.
struct TreePath {
  std::vector<std::size_t> branches;  ///< The index of the branch taken at each level.
  double probability = 1;             ///< The product of those branches' probabilities.
};

/// Returns every path, with the last level changing fastest. `levels` lists the probabilities of each level's branches.
[[nodiscard]] std::vector<TreePath> tree_paths(const std::vector<std::vector<double>>& levels);

}  // namespace gridfront::detail::problems
