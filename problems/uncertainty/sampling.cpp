#include "gridfront/problems/uncertainty/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridfront/framework/search/threads.hpp"
#include "gridfront/problems/series/distribution.hpp"

namespace gridfront::detail::problems {
namespace {

using Samples = std::vector<std::vector<double>>;

Samples independent_samples(const SamplingOptions& options, const StreamKey& key, std::size_t skipped) {
  Samples samples(options.count);
  parallel_for(options.count, [&](std::size_t i) {
    RandomStream random({key.seed, key.purpose, key.generation, key.member + static_cast<std::uint32_t>(skipped + i)});
    samples[i] = correlated_uniforms(options.variables, options.correlation, random);
  });
  return samples;
}

/// Latin hypercube sampling. For each variable, a sample's rank in `ranked` is its stratum, and `within` gives its
/// position inside that stratum. Independent variables are thus permuted independently, and correlated ones keep their
/// rank correlation (after Iman and Conover, 1982).
Samples stratified(const Samples& ranked, Samples within) {
  // Stays below 1 despite rounding, because the quantile of 1 can be infinite.
  constexpr double max_uniform = 1 - 1e-12;
  const std::size_t count = ranked.size();
  std::vector<std::size_t> order(count);
  for (std::size_t variable = 0; variable < ranked.front().size(); ++variable) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(ranked[i][variable], i); });
    for (std::size_t rank = 0; rank < count; ++rank) {
      double& uniform = within[order[rank]][variable];
      uniform = std::min((static_cast<double>(rank) + uniform) / static_cast<double>(count), max_uniform);
    }
  }
  return within;
}

}  // namespace

Samples draw_samples(const SamplingOptions& options, StreamKey key) {
  Samples samples = independent_samples(options, key, 0);
  if (options.sampler == Sampler::latin_hypercube && options.count > 0)
    return stratified(samples, independent_samples(options, key, options.count));
  if (options.sampler == Sampler::roulette) {
    // Gives seven bins, centred on -3 to 3 standard deviations.
    constexpr double max_score = 3.0;
    parallel_for(options.count, [&](std::size_t i) {
      for (double& uniform : samples[i])
        uniform = normal_probability(std::clamp(std::round(normal_score(uniform)), -max_score, max_score));
    });
  }
  return samples;
}

std::vector<TreePath> tree_paths(const std::vector<std::vector<double>>& levels) {
  std::vector<TreePath> paths(1);
  for (const std::vector<double>& level : levels) {
    std::vector<TreePath> longer;
    longer.reserve(paths.size() * level.size());
    for (const TreePath& path : paths) {
      for (std::size_t branch = 0; branch < level.size(); ++branch) {
        longer.push_back({path.branches, path.probability * level[branch]});
        longer.back().branches.push_back(branch);
      }
    }
    paths = std::move(longer);
  }
  return paths;
}

}  // namespace gridfront::detail::problems
