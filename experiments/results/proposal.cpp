#include "gridfront/experiments/results/proposal.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gridfront/experiments/results/config_json.hpp"
#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

struct Survey {
  CasePlan plan;
  Proposal::TextByHash series = {};
  std::map<std::string, std::string> input_hashes = {};
  std::vector<std::string> notices = {};
  std::exception_ptr error = {};
};

Survey survey(const Source& source, std::size_t index, BaselineWish wish, const CaseVisitor& visit = {}) {
  const Case built = source.build(index);
  if (visit) visit(built);
  Survey found{{source.sweep().label(index)}};
  CasePlan& plan = found.plan;
  plan.objectives = built.problem->objectives();
  for (const Contender& contender : built.contenders) plan.algorithms.push_back(contender.name);
  plan.seeds = built.seeds;
  plan.evaluations = built.evaluations;
  plan.compromise_weights = built.compromise_weights;
  plan.baseline = wish == BaselineWish::always ? baseline_or_default(built) : built.baseline;
  plan.config_hash = content_hash(config_to_json(built.config));

  std::string problem = config_to_json(built.config["problem"]);
  for (const auto& [key, values] : built.inputs.frozen()) {
    std::string text = to_csv({{"value", values}});
    problem += plan.series[key] = content_hash(text);
    found.series[plan.series[key]] = std::move(text);
  }
  plan.problem_hash = content_hash(problem);
  for (const auto& [path, file] : built.inputs.files()) found.input_hashes[path] = file.hash;
  found.notices = built.inputs.notices();
  return found;
}

void add_survey(Survey& found, std::set<std::string>& ids, Manifest& manifest) {
  if (found.error) std::rethrow_exception(found.error);
  if (!ids.insert(case_slug(found.plan.name)).second) {
    throw InputError(fmt::format("two cases would be called {}; rename one", quote(found.plan.name)));
  }
  manifest.study.cases.push_back(std::move(found.plan));
  manifest.input_hashes.merge(found.input_hashes);
  for (std::string& notice : found.notices) {
    if (std::ranges::find(manifest.notices, notice) == manifest.notices.end())
      manifest.notices.push_back(std::move(notice));
  }
}

}  // namespace

Proposal propose(const Source& source, BaselineWish wish, const CaseVisitor& on_first_case) {
  source.check_keys();
  const auto config = [&source](std::size_t index) { return config_to_json(source.checked_config(index)); };
  Manifest manifest{.study = {source.name(), source.sweep().keys(), {}},
                    .machine = machine_json(),
                    .first_config = config(0),
                    .plugin_hashes = source.registry().plugin_hashes()};
  Proposal::TextByHash first_series;
  std::set<std::string> ids;
  for (std::size_t first = 0; first < source.sweep().size(); first = ids.size()) {
    std::vector<Survey> batch(std::min(2 * current_threads(), source.sweep().size() - first));
    parallel_for(batch.size(), [&](std::size_t i) {
      try {
        batch[i] = survey(source, first + i, wish, first + i == 0 ? on_first_case : CaseVisitor());
      } catch (const InputError&) {
        batch[i].error = std::current_exception();
      }
    });
    if (first == 0) first_series = std::move(batch.front().series);
    for (Survey& found : batch) add_survey(found, ids, manifest);
  }
  // The first is kept, so that a study of one case reads each file once, as a pipe requires.
  const auto series = [&source, wish, kept = std::move(first_series)](std::size_t index) {
    return index == 0 ? kept : survey(source, index, wish).series;
  };
  return {std::move(manifest), config, series};
}

Proposal propose(const ResultStore& store) {
  const auto config = [&store](std::size_t index) {
    const std::string& hash = store.study().cases[index].config_hash;
    return store.input(config_file(hash), hash, "the configuration");
  };
  const auto series = [&store](std::size_t index) {
    Proposal::TextByHash texts;
    for (const auto& [key, hash] : store.study().cases[index].series)
      texts[hash] = store.input(frozen_file(hash), hash, key);
    return texts;
  };
  return {store.manifest(), config, series};
}

}  // namespace gridfront
