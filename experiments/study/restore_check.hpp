#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// Tries an algorithm for a few generations, with made-up scores for the problem's variables, and says whether one that
/// is restored half way asks for other candidates than one that goes on. One that throws is left for its run to report.
[[nodiscard]] bool diverges_after_restore(const Registry& registry, const Config& options, const Problem& problem);

}  // namespace gridfront::detail::experiments
