#pragma once

#include "gridfront/experiments/analysis/findings.hpp"

namespace gridfront::detail::experiments {

/// Analyses a finished study, and writes all its CSV tables.
[[nodiscard]] Findings write_tables(const ResultStore& store, const Registry& registry);

/// exact.csv and baseline.json alone, if any case has a baseline.
void write_exact_tables(const ResultStore& store);

}  // namespace gridfront::detail::experiments
