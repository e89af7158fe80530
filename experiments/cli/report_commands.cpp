#include <algorithm>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/analysis/tables.hpp"
#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/summary.hpp"
#include "gridfront/experiments/report/report.hpp"
#include "gridfront/experiments/results/admission.hpp"
#include "gridfront/experiments/results/continuity.hpp"
#include "gridfront/experiments/wording.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {

std::string work_left(const ResultStore& store) {
  const Agenda agenda(store, {.with_retries = false});
  std::vector<std::string> parts;
  if (const std::size_t runs = agenda.tasks(Phase::runs).size(); runs > 0)
    parts.push_back(fmt::format("{} of {}", runs, counted(store.study().run_count(), "run")));
  if (const std::size_t baselines = agenda.tasks(Phase::baselines).size(); baselines > 0)
    parts.push_back(counted(baselines, "baseline"));
  return join_words(parts, "and");
}

ExitStatus conclude(const Invocation& call, const ResultStore& store, const Registry& registry) {
  const std::vector<std::size_t> featured = featured_cases(store.study(), call.arguments.values("case"));
  store.tidy();
  const Findings findings = write_tables(store, registry);
  bool has_failed = call.tell(findings.troubles);
  const bool has_report = !call.arguments.has("no-report");
  if (has_report) {
    has_failed = call.tell(write_report(store, registry, findings, featured)) || has_failed;
  } else {
    remove_report(store.folder());  // It would belie the tables.
  }
  call.console.out << closing_summary(store, findings, has_report);
  return has_failed ? ExitStatus::failed : ExitStatus::done;
}

ExitStatus report_command(const Invocation& call) {
  const std::string& folder = call.arguments.operands.front();
  static_cast<void>(read_manifest(folder));  // Before the lock, which would make the folder.
  const FolderLock lock(folder, {});
  const ResultStore store(folder);
  if (const std::string left = work_left(store); !left.empty()) {
    throw InputError({folder}, fmt::format("lacks {}; run its study to finish it, or merge its other shards", left));
  }
  return conclude(call, store, call.registry);
}

ExitStatus merge_command(const Invocation& call) {
  if (!call.arguments.has("out")) throw InputError("merge needs --out, the folder to gather the shards in");
  const std::vector<std::string>& shards = call.arguments.operands;
  // They differ if the study has grown since one of them ran, or if its machine had no solver.
  const auto extent_of = [](const std::string& folder) {
    const Study study = read_manifest(folder).study;
    return std::pair(study.run_count(), baseline_groups(study.cases).size());
  };
  const ResultStore fullest(std::ranges::max(shards, {}, extent_of));
  const Proposal proposal = propose(fullest);
  for (const std::string& folder : shards) {
    const ResultStore shard(folder);
    const std::string& version = shard.manifest().version;
    const auto objection =
        version != fullest.manifest().version ? "it is by gridfront " + version : objection_to(proposal, shard);
    if (!objection) continue;
    throw InputError(
        {folder},
        fmt::format(
            "has runs that do not fit the study of {}: {}. Shards come from one configuration, with run --shard",
            fullest.folder().string(), *objection));
  }

  const FolderLock lock(call.arguments.value("out"), {});
  const ResultStore store = admit(proposal, call.arguments.value("out"), lock, call.arguments.has("overwrite"));
  for (const std::string& folder : shards) store.adopt(ResultStore(folder));
  if (const std::string left = work_left(store); !left.empty()) {
    throw std::runtime_error(fmt::format("{} still lacks {}; merge the other shards too, or run the study there",
                                         store.folder().string(), left));
  }
  return conclude(call, store, call.registry);
}

}  // namespace gridfront
