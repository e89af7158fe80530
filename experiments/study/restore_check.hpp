// Tests that a user's algorithm saves all of its state, since otherwise a resumed run would not repeat.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// Runs the algorithm for a few generations on a stub problem with the same variables and random objectives. Half way,
/// it restores a second instance from the first one's saved state. Returns true if the two then ask for different
/// candidates. If the algorithm throws, it returns false, and the real run reports the error.
[[nodiscard]] bool diverges_after_restore(const Registry& registry, const Config& options, const Problem& problem);

}  // namespace gridfront::detail::experiments
