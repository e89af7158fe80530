#include "gridfront/problems/uncertainty/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gridfront/framework/search/threads.hpp"
#include "gridfront/problems/series/distribution.hpp"

namespace gridfront::detail::problems {
namespace {

using Samples = std::vector<std::vector<double>>;

Samples independent_samples(const SamplePlan& plan, const StreamKey& key, std::size_t skipped) {
  Samples samples(plan.count);
  parallel_for(plan.count, [&](std::size_t i) {
    RandomStream random({key.seed, key.purpose, key.generation, key.member + static_cast<std::uint32_t>(skipped + i)});
    samples[i] = correlated_uniforms(plan.variables, plan.correlation, random);
  });
  return samples;
}

/// Each sample's rank is its stratum. Independent variables are so shuffled independently, and correlated ones keep
/// their spells (after Iman and Conover). A second draw gives the place within the stratum.
Samples stratified(const Samples& ranked, Samples within) {
  const std::size_t count = ranked.size();
  std::vector<std::size_t> order(count);
  for (std::size_t variable = 0; variable < ranked.front().size(); ++variable) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(ranked[i][variable], i); });
    for (std::size_t rank = 0; rank < count; ++rank) {
      double& chance = within[order[rank]][variable];
      chance = std::min((static_cast<double>(rank) + chance) / static_cast<double>(count), 1 - 1e-12);
    }
  }
  return within;
}

}  // namespace

Samples draw_samples(const SamplePlan& plan, StreamKey key) {
  Samples samples = independent_samples(plan, key, 0);
  if (plan.sampler == Sampler::latin_hypercube && plan.count > 0)
    return stratified(samples, independent_samples(plan, key, plan.count));
  if (plan.sampler == Sampler::roulette) {
    parallel_for(plan.count, [&](std::size_t i) {
      for (double& chance : samples[i])
        chance = normal_probability(std::clamp(std::round(normal_score(chance)), -3.0, 3.0));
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
