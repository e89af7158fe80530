#include "gridfront/experiments/cli/summary.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/core.h>

#include "gridfront/experiments/cli/wording.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/study/statistics.hpp"
#include "gridfront/framework/pareto/compromise.hpp"
#include "gridfront/framework/schedulable.hpp"

namespace gridfront {
namespace {

/// A row an algorithm, and a statistic over its seeds in each column.
class Comparison {
 public:
  using ValueOf = std::function<double(std::size_t run)>;
  using Show = std::function<std::string(double)>;

  explicit Comparison(const Study& study) : seeds_(study.seeds.size()), rows_{{"algorithm"}} {
    for (const Contender& contender : study.contenders) rows_.push_back({contender.name});
  }

  /// A column that is undefined throughout is left out.
  void add_median(const std::string& title, const ValueOf& value_of, const Show& show) {
    add(title, value_of, show, median);
  }
  void add_with_spread(const std::string& title, const ValueOf& value_of, const Show& show) {
    add(title, value_of, show, median);
    add("IQR", value_of, show, interquartile_range);
  }

  [[nodiscard]] std::string text() const { return aligned(rows_); }

 private:
  void add(const std::string& title, const ValueOf& value_of, const Show& show,
           const std::function<double(std::vector<double>)>& statistic) {
    std::vector<double> column;
    for (std::size_t contender = 0; contender + 1 < rows_.size(); ++contender) {
      std::vector<double> sample;
      for (std::size_t seed = 0; seed < seeds_; ++seed) sample.push_back(value_of(contender * seeds_ + seed));
      std::erase_if(sample, [](double value) { return std::isnan(value); });
      column.push_back(statistic(std::move(sample)));
    }
    if (std::ranges::all_of(column, [](double value) { return std::isnan(value); })) return;
    rows_.front().push_back(title);
    for (std::size_t i = 0; i < column.size(); ++i) rows_[i + 1].push_back(show(column[i]));
  }

  std::size_t seeds_;
  Rows rows_;
};

std::string comparison(const Study& study, const std::vector<RunResult>& runs, const Assessment& assessment) {
  const auto quality = [&](std::size_t run) -> const Quality& { return assessment.runs[run].final; };
  const auto indicator = [&](double Quality::*member) {
    return [&, member](std::size_t run) { return quality(run).*member; };
  };
  const std::vector<Objective>& objectives = study.problem->objectives();
  Comparison table(study);
  if (objectives.size() == 1) {
    table.add_with_spread(
        "best " + objectives[0].name, [&](std::size_t run) { return quality(run).best[0]; }, shown);
    table.add_median("gap", indicator(&Quality::gap), shown_gap);
  } else if (std::isnan(quality(0).front_score)) {
    table.add_with_spread("hypervolume", indicator(&Quality::hypervolume), shown_scaled);
    table.add_median("IGD+", indicator(&Quality::igd_plus), shown_scaled);
  } else {
    table.add_with_spread("front score", indicator(&Quality::front_score), shown_scaled);
  }
  for (std::size_t i = 0; i < objectives.size(); ++i) {
    if (objectives.size() > 1)
      table.add_median(
          "best " + objectives[i].name, [&](std::size_t run) { return quality(run).best[i]; }, shown);
    table.add_median(
        "of gain", [&](std::size_t run) { return quality(run).gain_shares[i]; }, shown_percent);
  }
  table.add_median(
      "solutions", [&](std::size_t run) { return static_cast<double>(runs[run].front.size()); },
      [](double count) { return fmt::format("{:.0f}", count); });
  table.add_median(
      "seconds", [&](std::size_t run) { return runs[run].seconds; },
      [](double seconds) { return fmt::format("{:.2f}", seconds); });
  return table.text();
}

std::string idle_line(const Problem& problem, const Baseline* baseline) {
  if (baseline != nullptr && baseline->do_nothing)
    return fmt::format("Doing nothing: {}\n", listed(problem, *baseline->do_nothing));
  const auto* schedulable = dynamic_cast<const Schedulable*>(&problem);
  if (schedulable == nullptr) return {};
  const Replay idle = schedulable->replay(schedulable->idle_schedule());
  if (!idle.breaches.empty()) return fmt::format("Doing nothing is not feasible: {}\n", idle.breaches.front());
  Costs costs;
  for (const Objective& objective : problem.objectives()) {
    const auto named =
        std::ranges::find(idle.objectives, objective.name, [](const auto& entry) { return entry.first; });
    costs.push_back(objective.flip(named->second.value_or(Quality::undefined)));
  }
  return fmt::format("Doing nothing: {}\n", listed(problem, costs));
}

/// The fuzzy choice from the non-dominated solutions of all runs together.
std::string compromise_lines(const Study& study, const std::vector<RunResult>& runs,
                             const std::filesystem::path& folder) {
  const std::vector<Costs> pooled = pooled_front(runs);
  if (pooled.empty()) return {};
  const Costs& chosen = pooled[fuzzy_compromise(pooled, study.compromise_weights)];
  const auto run =
      std::ranges::find_if(runs, [&](const RunResult& each) { return std::ranges::binary_search(each.front, chosen); });
  const auto index = static_cast<std::size_t>(std::ranges::find(run->front, chosen) - run->front.begin());
  return fmt::format("{} of all runs: {}\n{}", chosen.size() == 1 ? "Best" : "Compromise",
                     listed(*study.problem, chosen),
                     schedule_hint(folder, solution_id(run_id(study.case_name, run->algorithm, run->seed), index)));
}

/// The first `count` points.
std::string exact_table(const Study& study, const Baseline& baseline, std::size_t count) {
  const std::vector<Objective>& objectives = study.problem->objectives();
  Rows rows = {{"exact solution", "optimised"}};
  for (const Objective& objective : objectives) rows.front().push_back(objective.name);
  rows.front().insert(rows.front().end(), {"bound", "gap", "of range", "status"});
  for (std::size_t index = 0; index < count; ++index) {
    const ExactPoint& point = baseline.points[index];
    const Objective& optimised = objectives[point.optimised];
    std::vector<std::string>& row = rows.emplace_back();
    row = {solution_id(exact_run_id(study.case_name), index), optimised.name};
    for (std::size_t i = 0; i < objectives.size(); ++i)
      row.push_back(point.costs.empty() ? "-" : shown(objectives[i].flip(point.costs[i])));
    row.insert(row.end(), {shown(optimised.flip(point.bound)), shown_gap(point.gap), shown_gap(point.gap_of_range),
                           std::string(name_of(point.status))});
  }
  return aligned(rows);
}

/// How much the proven envelope and the exact points differ, which is how much a front score may understate.
std::string envelope_line(const Problem& problem, const Baseline& baseline) {
  const std::size_t objectives = problem.objectives().size();
  if (!baseline.bounds || objectives == 1) return {};
  const double score = baseline.bounds->score_of_chords(baseline.front());
  if (std::isnan(score)) return "Nothing can be gained in any objective, so there is no front score.\n";
  return fmt::format("The {}{} {} {} of the proven envelope's hypervolume.\n",
                     objectives == 2 ? "line through the " : "", counted(baseline.front().size(), "exact point"),
                     objectives == 2 ? "holds" : "hold", shown_percent(score));
}

}  // namespace

std::string closing_summary(const Study& study, const std::vector<RunResult>& runs, const Assessment& assessment,
                            const Baseline* baseline, const std::filesystem::path& folder) {
  const Problem& problem = *study.problem;
  std::string text =
      fmt::format("{}: medians over {}, {} a run\n\n{}\n", study.name, counted(study.seeds.size(), "seed"),
                  counted(study.evaluations, "evaluation"), comparison(study, runs, assessment));
  if (baseline != nullptr)
    text += exact_table(study, *baseline, problem.objectives().size()) + "\n" + envelope_line(problem, *baseline);
  return text + idle_line(problem, baseline) + compromise_lines(study, runs, folder) +
         fmt::format("The archives are in {}\n", (folder / fronts_file).string());
}

std::string exact_summary(const Study& study, const Baseline& baseline, const std::filesystem::path& folder) {
  return fmt::format(
      "{}: the exact baseline, in {:.1f} s\n\n{}\n{}{}The points are in {}\n{}", study.name, baseline.seconds,
      exact_table(study, baseline, baseline.points.size()), envelope_line(*study.problem, baseline),
      idle_line(*study.problem, &baseline), (folder / exact_file).string(),
      baseline.front().empty() ? "" : schedule_hint(folder, solution_id(exact_run_id(study.case_name), 0)));
}

}  // namespace gridfront
