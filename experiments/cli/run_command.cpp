#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/progress.hpp"
#include "gridfront/experiments/cli/summary.hpp"
#include "gridfront/experiments/cli/wording.hpp"
#include "gridfront/framework/plugin.hpp"

namespace gridfront {
namespace {

/// Whether every run has a front, and none that the baseline says cannot be.
bool report_troubles(const std::vector<RunResult>& runs, const Assessment& assessment, std::ostream& err) {
  bool all_well = true;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const RunResult& run = runs[i];
    const std::string which = fmt::format("{}, seed {}", run.algorithm, run.seed);
    if (run.non_finite > 0) {
      err << fmt::format("note: {}: {} gave a NaN or an infinity, and were ranked last\n", which,
                         counted(run.non_finite, "evaluation"));
    }
    if (!run.failure.empty()) err << fmt::format("error: {}: {}\n", which, run.failure);
    const bool beats_bound = assessment.runs[i].final.front_score > 1.001;
    if (beats_bound)
      err << fmt::format("error: {}: its front lies beyond the bound, so the exact model is wrong\n", which);
    all_well = all_well && run.failure.empty() && !beats_bound;
  }
  return all_well;
}

/// Null if the study wants no baseline, or must do without.
std::shared_ptr<const Solver> solver_for(const Study& study, std::ostream& err) {
  try {
    return study.baseline ? find_solver(*study.baseline, study.registry) : nullptr;
  } catch (const PluginError& error) {
    err << "note: the runs get no front score: " << error.what() << '\n';
    return nullptr;
  }
}

std::vector<RunResult> run_and_store(const Invocation& call, const Study& study, const ResultWriter& writer) {
  Progress progress(call.console, call.arguments.has("quiet"), study.run_count(), study.evaluations);
  RunEvents events;
  events.on_generation = [&](std::size_t evaluations) { progress.add_evaluations(evaluations); };
  events.on_finish = [&](const RunResult& run, const Population& front) {
    writer.write_variables(run, front);
    progress.add_finished_run();
  };
  std::vector<RunResult> runs = run_study(study, events);
  progress.finish();
  return runs;
}

}  // namespace

ExitStatus run_command(const Invocation& call) {
  const Study study = call.study();
  const auto solver = solver_for(study, call.console.err);
  const std::filesystem::path folder = call.folder_for(study);
  const ResultWriter writer(folder, study, ResultWriter::Scope::runs, call.arguments.has("overwrite"));

  // First, so that a system without a solution is explained before any search is spent on it.
  const auto baseline =
      solver ? std::make_unique<Baseline>(solve_and_store(call, study, *study.baseline, *solver, writer)) : nullptr;
  const std::vector<RunResult> runs = run_and_store(call, study, writer);
  const Assessment assessment = assess(*study.problem, runs, baseline.get());
  const bool all_well = report_troubles(runs, assessment, call.console.err);
  writer.write_tables(runs, assessment);
  call.console.out << closing_summary(study, runs, assessment, baseline.get(), folder);
  return all_well && (!baseline || baseline->succeeded()) ? ExitStatus::done : ExitStatus::failed;
}

}  // namespace gridfront
