// Keeps the promise of BatchProblem and BatchAlgorithm: that only the calling thread calls them.
#pragma once

#include <functional>

#include "gridfront/experiments/results/store.hpp"

namespace gridfront::detail::experiments {

/// Calls `work`, with its parallel loops confined to the calling thread if the study has a BatchProblem.
void with_threads_allowed(const ResultStore& store, const Registry& registry, const std::function<void()>& work);

[[nodiscard]] bool has_batch_algorithm(const ResultStore& store, const Registry& registry);

}  // namespace gridfront::detail::experiments
