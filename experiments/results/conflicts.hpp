// Decides whether a study may continue in a result folder that already holds runs, as when the user edits a study and
// runs it again, or merges folders. A run is one algorithm with one seed on one problem configuration.
#pragma once

#include <optional>
#include <string>

#include "gridfront/experiments/results/validated_study.hpp"

namespace gridfront::detail::experiments {

/// Returns the first reason why the `validated` study would discard or invalidate work that is stored in `earlier`,
/// such as a changed option or a removed seed. Returns nothing if the study only adds work. The study's name, the exact
/// solver's settings and the weights for choosing a compromise affect no run, so they may differ.
[[nodiscard]] std::optional<std::string> find_conflict(const ValidatedStudy& validated, const ResultStore& earlier);

}  // namespace gridfront::detail::experiments
