#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/progress.hpp"
#include "gridfront/experiments/cli/summary.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/results/writer.hpp"

namespace gridfront {
namespace {

/// Whether every run has a front.
bool report_troubles(const std::vector<RunResult>& runs, std::ostream& err) {
  bool all_well = true;
  for (const RunResult& run : runs) {
    const std::string which = fmt::format("{}, seed {}", run.algorithm, run.seed);
    if (run.non_finite > 0) {
      err << fmt::format("note: {}: {} gave a NaN or an infinity, and were ranked last\n", which,
                         counted(run.non_finite, "evaluation"));
    }
    if (!run.failure.empty()) err << fmt::format("error: {}: {}\n", which, run.failure);
    all_well = all_well && run.failure.empty();
  }
  return all_well;
}

}  // namespace

ExitStatus run_command(const Invocation& call) {
  const Study study = call.study();
  const std::filesystem::path folder =
      call.arguments.has("out") ? call.arguments.value("out") : default_folder(study.name);
  const ResultWriter writer(folder, study, call.arguments.has("overwrite"));

  const bool shows_progress = !call.arguments.has("quiet");
  Progress progress(call.console, study.run_count(), study.evaluations);
  RunEvents events;
  if (shows_progress) events.on_generation = [&](std::size_t evaluations) { progress.add_evaluations(evaluations); };
  events.on_finish = [&](const RunResult& run, const Population& front) {
    writer.write_variables(run, front);
    progress.add_finished_run();
  };
  const std::vector<RunResult> runs = run_study(study, call.registry, events);
  if (shows_progress) progress.finish();
  const bool all_well = report_troubles(runs, call.console.err);

  const Assessment assessment = assess(*study.problem, runs);
  writer.write_tables(runs, assessment);
  call.console.out << closing_summary(study, runs, assessment, folder);
  return all_well ? ExitStatus::done : ExitStatus::failed;
}

}  // namespace gridfront
