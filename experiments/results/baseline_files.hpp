#pragma once

#include <string>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront {

/// exact.csv: a row a point.
[[nodiscard]] std::string exact_csv(const Study& study, const Baseline& baseline);

/// baseline.json: the settings, and all that it takes to score a front again.
[[nodiscard]] std::string baseline_json(const Study& study, const BaselinePlan& plan, const Baseline& baseline);

}  // namespace gridfront
