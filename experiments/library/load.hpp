// The first step of the public functions run_study() and load_problem(): turns the user's YAML into a StudySource, from
// which the study's problems can be built.
#pragma once

#include <filesystem>
#include <memory>

#include "gridfront/experiments/study/source.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// Writes an array as a CSV file in memory, so that the one series reader handles its stamps, gaps and units. The file
/// has no header, and a line number in a message is therefore the element's number from 1.
[[nodiscard]] SeriesInMemory as_file(const std::string& key, const SeriesArray& array);

/// Parses a study from a file or from text. Then inserts the in-memory time series of `options.series`, applies the
/// KEY=VALUE assignments of `options.overrides`, and adds the study's plugins to a copy of `options.registry`. Throws
/// InputError.
[[nodiscard]] StudySource load_source(const std::filesystem::path& file, const StudyOptions& options);
[[nodiscard]] StudySource load_source(const StudyText& study, const StudyOptions& options);

/// Builds the study's case without its sweep, and sends its notes and warnings to `options.on_message`.
[[nodiscard]] std::shared_ptr<const Case> load_case(const StudySource& source, const StudyOptions& options);

}  // namespace gridfront::detail::experiments
