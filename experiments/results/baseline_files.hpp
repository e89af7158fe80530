#pragma once

#include <string>

#include "gridfront/experiments/json.hpp"
#include "gridfront/experiments/results/records.hpp"
#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

/// The keys of `baseline`, and the way back.
[[nodiscard]] Json settings_json(const BaselinePlan& plan);
[[nodiscard]] BaselinePlan settings_from(const Json& json, const SourceLocation& place);

/// One case's entry in baseline.json, as text.
[[nodiscard]] std::string baseline_json(const CasePlan& plan, const StoredBaseline& stored);

}  // namespace gridfront::detail::experiments
