// Finds out whether a study must limit its threads. A user's problem or algorithm may derive from BatchProblem or
// BatchAlgorithm, which handle a whole generation in one call and need not be thread-safe. The library promises to call
// them only on the thread that called the library. In both functions, `store` is the study's result folder.
#pragma once

#include <functional>

#include "gridfront/experiments/results/store.hpp"

namespace gridfront::detail::experiments {

/// Calls `work`, with its parallel loops confined to the calling thread if the study has a BatchProblem.
void with_threads_allowed(const ResultStore& store, const Registry& registry, const std::function<void()>& work);

/// Whether any of the study's algorithms is a BatchAlgorithm. If so, the caller must do the runs one at a time.
[[nodiscard]] bool has_batch_algorithm(const ResultStore& store, const Registry& registry);

}  // namespace gridfront::detail::experiments
