#pragma once

#include <optional>

#include "gridfront/experiments/library/listener.hpp"
#include "gridfront/experiments/results/validated_study.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// Validates every case, and sends the notices on its inputs. If the bundled solver is missing, the baselines are
/// dropped with a notice, unless the mode is `always`. Empty if a stop was requested.
[[nodiscard]] std::optional<ValidatedStudy> validate_for_run(const StudySource& source, BaselineMode mode,
                                                             Listener& listener, const CaseVisitor& on_first_case = {});

/// run_study() for a study that has been parsed already. The caller sends the source's own notices.
Results run_source(const StudySource& source, const StudyOptions& options);

}  // namespace gridfront::detail::experiments
