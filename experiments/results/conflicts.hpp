#pragma once

#include <optional>
#include <string>

#include "gridfront/experiments/results/validated_study.hpp"

namespace gridfront::detail::experiments {

/// Why the proposed study would lose or belie work that the folder holds; none if it only adds to it. The baseline's
/// settings, the compromise's weights and the name change no run, and so may differ.
[[nodiscard]] std::optional<std::string> find_conflict(const ValidatedStudy& validated, const ResultStore& earlier);

}  // namespace gridfront::detail::experiments
