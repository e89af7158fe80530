#pragma once

#include <filesystem>

#include "gridfront/experiments/study/source.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// Parses a study, and gives it the options' series, overrides and registry. Throws InputError.
[[nodiscard]] StudySource load_source(const std::filesystem::path& file, const StudyOptions& options);
[[nodiscard]] StudySource load_source(const StudyText& study, const StudyOptions& options);

}  // namespace gridfront::detail::experiments
