#include <cmath>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/progress.hpp"
#include "gridfront/experiments/execution/signals.hpp"
#include "gridfront/experiments/results/admission.hpp"
#include "gridfront/experiments/wording.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/stop.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

Shard shard_of(const Arguments& arguments) {
  if (!arguments.has("shard")) return {};
  const std::string& text = arguments.value("shard");
  const std::size_t slash = text.find('/');
  const double index = parse_number(text.substr(0, slash)).value_or(-1);
  const double count = slash == std::string::npos ? 0 : parse_number(text.substr(slash + 1)).value_or(0);
  if (!(count >= 1 && count <= Shard::most && index >= 0 && index <= count && index == std::floor(index) &&
        count == std::floor(count))) {
    throw InputError(
        fmt::format("--shard is {}; it must be I/N with whole numbers, I from 1 to N and N at most {}, as in 2/8",
                    quote(text), Shard::most));
  }
  // 0 stands for N, so that an array which counts from 0 covers the study too.
  return {static_cast<std::size_t>(std::fmod(index + count - 1, count)), static_cast<std::size_t>(count)};
}

double checkpoint_seconds(const Arguments& arguments) {
  if (!arguments.has("checkpoint-s")) return 5;
  const double seconds = parse_number(arguments.value("checkpoint-s")).value_or(-1);
  if (seconds >= 0) return seconds;
  throw InputError(
      fmt::format("--checkpoint-s is {}; it must be a number of at least 0", quote(arguments.value("checkpoint-s"))));
}

/// Whether any of a shard's own work has failed. The whole study's failures are listed when it is concluded.
bool report_failures(const Invocation& call, const ResultStore& store, const Agenda& agenda) {
  Troubles troubles;
  for (const Task& task : agenda.tasks(Phase::baselines)) {
    const CasePlan& plan = store.study().cases[task.case_index];
    troubles.add_baseline(store.study(), plan, store.baseline(plan).value().baseline);
  }
  for (const Task& task : agenda.tasks(Phase::runs)) {
    const CasePlan& plan = store.study().cases[task.case_index];
    troubles.add_run(store.study(), plan, task.run, store.run(plan, task.run));
  }
  return call.tell(troubles);
}

}  // namespace

ExitStatus follow_leader(const Invocation& call) {
  const StopOnSignal stopper;
  Cluster::follow([&] { return call.source().registry(); }, checkpoint_seconds(call.arguments),
                  [&](const std::string& notice) { call.note({notice}); });
  return ExitStatus::done;  // The first rank speaks for all.
}

bool work_through(const Invocation& call, const ResultStore& store, const Registry& registry, Agenda& agenda) {
  const double checkpoint_s = checkpoint_seconds(call.arguments);
  try {
    const StopOnSignal stopper;
    Progress progress(call.console, call.arguments.has("quiet"), store.study(), agenda);
    call.cluster.lead({.store = store,
                       .registry = registry,
                       .checkpoint_s = checkpoint_s,
                       .on_progress = [&](const Tally& tally) { progress.add(tally); },
                       .on_notice = [&](const std::string& notice) { progress.note(notice); }},
                      agenda);
  } catch (const WriteError& error) {
    throw WriteError(fmt::format("{}. The finished runs are kept; the same command goes on from there", error.what()));
  }
  if (stop_requested()) call.console.err << "Stopped, with the progress saved. The same command goes on from there.\n";
  return !stop_requested();
}

ExitStatus run_command(const Invocation& call) {
  const Shard shard = shard_of(call.arguments);
  static_cast<void>(checkpoint_seconds(call.arguments));
  const Source source = call.source();
  const Proposal proposal = call.proposal(source, BaselineWish::as_configured);
  const FolderLock lock(call.folder_for(source), shard);
  const ResultStore store = admit(proposal, call.folder_for(source), lock, call.arguments.has("overwrite"));
  lock.leave_gate();

  Agenda agenda(store, {.shard = shard, .processes = call.cluster.size()});
  if (agenda.finished_runs() > 0)
    call.note({fmt::format("{} in {} finished already, and will be kept", counted(agenda.finished_runs(), "run"),
                           store.folder().string())});
  if (!work_through(call, store, source.registry(), agenda)) return ExitStatus::interrupted;

  lock.enter_gate();
  const std::string left = work_left(store);
  if (left.empty()) return conclude(call, store, source.registry());
  if (shard.count == 1)
    throw std::runtime_error(
        fmt::format("{} lacks {}, which were removed meanwhile; run it again", store.folder().string(), left));
  call.console.out << fmt::format(
      "Shard {} is done, and {} lacks {}.\nThe last shard to end in this folder writes the tables; shards in other "
      "folders need gridfront merge.\n",
      call.arguments.value("shard"), store.folder().string(), left);
  return report_failures(call, store, agenda) ? ExitStatus::failed : ExitStatus::done;
}

}  // namespace gridfront
