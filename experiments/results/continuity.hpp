#pragma once

#include <optional>
#include <string>

#include "gridfront/experiments/results/proposal.hpp"

namespace gridfront {

/// Why the proposed study would lose or belie work that the folder holds; none if it only adds to it. The baseline's
/// settings, the compromise's weights and the name change no run, and so may differ.
[[nodiscard]] std::optional<std::string> objection_to(const Proposal& proposal, const ResultStore& earlier);

}  // namespace gridfront
