// Two parts of the public function run_study() that the command line also calls on their own. run_study() parses a
// study into a StudySource, validates it, prepares the result folder, does the work, and writes the tables and the
// report.
//
// A case is one problem configuration of a study, and a baseline is the exact solver's result for a case. A notice is a
// note or a warning for the user.
#pragma once

#include <optional>

#include "gridfront/experiments/library/listener.hpp"
#include "gridfront/experiments/results/validated_study.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// The validation step, which is all that `gridfront check` does. Builds every case, and throws the InputError of the
/// first invalid one. Sends `listener` the notices that arose in building the cases, such as remarks on their data
/// files. Returns nothing if a stop was requested through `listener`.
///
/// With the mode `as_configured`, only the cases that ask for a baseline get one. If the bundled GLPK plugin cannot be
/// loaded, the cases that need it lose their baseline, with a notice. With the mode `always`, which `gridfront exact`
/// uses, every case gets a baseline, and a missing GLPK plugin throws PluginError.
///
/// `on_first_case`, if set, is called with the first case while its problem is in memory, so that the caller can
/// describe the problem without building it again.
[[nodiscard]] std::optional<ValidatedStudy> validate_for_run(const StudySource& source, BaselineMode mode,
                                                             Listener& listener, const CaseVisitor& on_first_case = {});

/// Does what run_study() does after parsing. It does not send StudySource::notices(), the remarks on the configuration
/// file itself, so the caller must show those.
Results run_source(const StudySource& source, const StudyOptions& options);

}  // namespace gridfront::detail::experiments
