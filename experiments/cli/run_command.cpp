#include <algorithm>
#include <cmath>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/progress.hpp"
#include "gridfront/experiments/execution/signals.hpp"
#include "gridfront/experiments/results/admission.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/wording.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/input_file.hpp"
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
  const bool is_whole = index == std::floor(index) && count == std::floor(count);
  if (!is_whole || count < 1 || count > Shard::most || index < 0 || index > count) {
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

void note_earlier_work(const Invocation& call, const ResultStore& store, const Manifest& proposed,
                       const Agenda& agenda) {
  if (agenda.finished_runs() > 0)
    call.note({fmt::format("keeping the {} in {}", counted(agenda.finished_runs(), "finished run"),
                           store.folder().string())});
  for (const std::string& version : store.manifest().earlier_versions)
    call.note({fmt::format("some of the work there is by gridfront {}, whose results may differ", version)});
  for (const std::string& plugin : store.manifest().plugins_changed_in(proposed))
    call.note({fmt::format("{}the plugin {} has changed since runs there were done; --overwrite does all again",
                           warning_lead, quote(plugin))});
  const auto has_unasked = [&](const CasePlan& plan) {
    return !plan.baseline && store.has_work_on(exact_run_id(plan.name));
  };
  if (std::ranges::any_of(store.study().cases, has_unasked))
    call.note({"runs are scored against the baseline that is stored there, though the study asks for none"});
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
    troubles.add_run(store.study(), plan, task.index, store.run(plan, task.index));
  }
  return call.tell(troubles);
}

}  // namespace

ExitStatus follow_leader(const Invocation& call) {
  const StopOnSignal stopper;
  call.cluster.follow([&] { return call.source().registry(); }, checkpoint_seconds(call.arguments),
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
  note_earlier_work(call, store, proposal.manifest, agenda);
  if (!work_through(call, store, source.registry(), agenda)) return ExitStatus::interrupted;

  lock.enter_gate();
  const std::string left = lock.is_alone() ? work_left(store) : "what other shards are working on";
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
