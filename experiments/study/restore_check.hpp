// Tests that a user's algorithm saves all of its state. Otherwise a run that resumes from a checkpoint would give a
// different result from an uninterrupted one. The test is made while a study is validated, and a failure gives a
// warning.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// Runs the algorithm that `options` configures for a few generations, on a stub problem that has the variables of
/// `problem` and pseudo-random objective values. Half way, restores a second instance from the first one's saved state.
/// Returns true if the two instances then propose different candidates. Returns false if the algorithm throws, since
/// the real run will report that error.
[[nodiscard]] bool diverges_after_restore(const Registry& registry, const Config& options, const Problem& problem);

}  // namespace gridfront::detail::experiments
