#include "gridfront/experiments/analysis/findings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "gridfront/experiments/analysis/idle.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/pareto/compromise.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {
namespace {

/// What the cases of one problem have in common.
struct Ground {
  ReferenceFront reference;
  Idle idle;
  Idle idle_unseen;
};

Ground survey_ground(const ResultStore& store, const Problem& problem, const std::vector<const CasePlan*>& cases) {
  std::vector<Costs> true_front = true_front_of(problem);
  Pool pool;
  for (const CasePlan* plan : cases) {
    for (std::size_t run = 0; true_front.empty() && run < plan->run_count(); ++run)
      pool.add(store.run(*plan, run).front, run);
  }
  return {make_reference_front(std::move(true_front), pool), idle_in(&problem), idle_in(unseen_form_of(problem))};
}

std::vector<Indicator> indicators_for(const CaseFindings& found, const Gauge& gauge) {
  const std::string reference = found.has_true_front ? "the true front" : "all runs together";
  if (const Objective& only = found.plan.objectives.front(); found.plan.objectives.size() == 1) {
    Indicator best{"best_" + only.name, "best " + only.name, only.sense,
                   [](const Quality& quality) { return quality.best[0]; }};
    if (found.bounds() == nullptr && !found.has_true_front) return {best};
    best.ideal = only.flip(found.bounds() != nullptr ? found.bounds()->ideal()[0] : found.scaling.best[0]);
    best.ideal_label = found.bounds() != nullptr ? "the proven bound" : "the optimum";
    return {best};
  }
  std::vector<Indicator> indicators = {
      {"front_score", "front score", Sense::maximise, &Quality::front_score, 1, "the proven bound"},
      {"hypervolume", "hypervolume", Sense::maximise, &Quality::hypervolume, gauge.hypervolume_of_targets(), reference},
      {"igd_plus", "IGD+", Sense::minimise, &Quality::igd_plus, 0, reference}};
  // A run that is far from a true front has no hypervolume at all, and would tie with any other such.
  if (found.has_true_front) std::swap(indicators[1], indicators[2]);
  const Quality of_nothing = gauge.measure({});
  std::erase_if(indicators,
                [&](const Indicator& each) { return each.column != "igd_plus" && std::isnan(each.of(of_nothing)); });
  return indicators;
}

class CaseReader {
 public:
  CaseReader(const ResultStore& store, const Problem& problem, const Ground& ground, CaseFindings& found,
             Warnings& warnings)
      : store_(store),
        problem_(problem),
        found_(found),
        plan_(found.plan),
        warnings_(warnings),
        gauge_{plan_.objectives, ground.reference, found.baseline()},
        indicators_(indicators_for(found, gauge_)) {}

  void read(const RunVisitor& visit) {
    while (found_.runs.size() < plan_.run_count()) {
      std::vector<MeasuredRun> batch(std::min(4 * current_threads(), plan_.run_count() - found_.runs.size()));
      parallel_for(batch.size(), [&](std::size_t i) { batch[i] = measured(found_.runs.size() + i); });
      for (const MeasuredRun& run : batch) {
        visit(plan_, found_.runs.size(), run);
        warnings_.add_run(store_.study(), plan_, found_.runs.size(), run.result, run.quality.front_score);
        add(run);
      }
    }
    choose_compromise();
    found_.breakdowns =
        break_down(store_, plan_, problem_, found_.compromise.value_or(Compromise()).solution, found_.baseline());
    if (const Baseline* baseline = found_.baseline())
      std::ranges::move(exact_blueprints(store_, plan_, problem_, *baseline), std::back_inserter(found_.blueprints));
    for (const Indicator& indicator : indicators_) {
      std::vector<std::vector<double>> samples(plan_.algorithms.size());
      for (std::size_t i = 0; i < samples.size(); ++i) samples[i] = found_.sample(i, indicator);
      found_.contests.push_back({compare(samples, indicator.sense), indicator});
    }
  }

 private:
  [[nodiscard]] MeasuredRun measured(std::size_t index) const {
    MeasuredRun run{store_.run(plan_, index), {}, {}};
    run.quality = gauge_.measure(run.result.front);
    run.unseen = retry_on_unseen(store_, problem_, run_id(plan_, index), 0, run.result.front.size());
    const bool follows_igd = indicators_.front().column == "igd_plus";
    for (const Snapshot& snapshot : run.result.history) {
      Quality& then = run.history.emplace_back(gauge_.measure_briefly(snapshot.front));
      if (follows_igd && !snapshot.front.empty())
        then.igd_plus = igd_plus(gauge_.reference.scaling.apply(snapshot.front), gauge_.reference.targets);
    }
    return run;
  }

  void add(const MeasuredRun& run) {
    pool_.add(run.result.front, found_.runs.size());
    found_.runs.push_back(
        {run.quality, run.result.seconds, run.result.front.size(), run.result.local_search_evaluations});
    Progression& own = progressions_.emplace_back();
    for (std::size_t i = 0; i < run.history.size(); ++i)
      own[run.result.history[i].evaluations] = indicators_.front().of(run.history[i]);
    if (progressions_.size() == plan_.seeds.size())
      found_.convergence.push_back(
          convergence_of(std::exchange(progressions_, {}), plan_.evaluations, indicators_.front().sense));
  }

  void choose_compromise() {
    const std::vector<Costs> points = pool_.points();
    if (points.empty()) return;
    const std::size_t chosen = fuzzy_compromise(points, plan_.compromise_weights);
    const auto [run, index] = pool_.origin_of(chosen);
    const std::vector<Retrial> retrials = retry_on_unseen(store_, problem_, run_id(plan_, run), index, 1);
    found_.compromise = {solution_id(run_id(plan_, run), index), points[chosen],
                         retrials.empty() ? std::nullopt : std::optional(retrials.back())};
    found_.blueprints = front_blueprints(store_, plan_, problem_, pool_, chosen);
  }

  const ResultStore& store_;
  const Problem& problem_;
  CaseFindings& found_;
  const CasePlan& plan_;
  Warnings& warnings_;
  Gauge gauge_;
  std::vector<Indicator> indicators_;
  Pool pool_;
  std::vector<Progression> progressions_;  ///< Of the algorithm that is being read.
};

std::optional<Ranking> rank_across(const std::vector<CaseFindings>& cases, std::size_t problems) {
  std::vector<std::string> common = cases.front().plan.algorithms;
  for (const CaseFindings& found : cases) {
    std::erase_if(common,
                  [&](const std::string& name) { return std::ranges::count(found.plan.algorithms, name) == 0; });
  }
  if (cases.size() < 2 || common.size() < 2) return std::nullopt;

  std::vector<std::vector<double>> blocks;
  std::vector<std::size_t> firsts(common.size());
  for (const CaseFindings& found : cases) {
    std::vector<double>& block = blocks.emplace_back();
    for (const std::string& name : common)
      block.push_back(found.headline().ranks[index_of(found.plan.algorithms, name)]);
    for (std::size_t i = 0; i < block.size(); ++i) firsts[i] += block[i] == std::ranges::min(block) ? 1 : 0;
  }
  std::vector<double> one_order(common.size());
  std::iota(one_order.begin(), one_order.end(), 0);
  const double chance_of_one_order =
      std::pow(std::tgamma(static_cast<double>(common.size()) + 1), 1 - static_cast<double>(cases.size()));
  const double least_p = std::max(chance_of_one_order, friedman(std::vector(cases.size(), one_order)).p);
  return Ranking{friedman(blocks), std::move(common), std::move(firsts), least_p < significance,
                 problems < cases.size()};
}

}  // namespace

std::string_view Ranking::verdict() const {
  if (!is_testable()) return repeats_a_problem ? "cases share a problem" : "too few cases";
  return p < significance ? "significant" : "not significant";
}

std::vector<std::string> CaseFindings::winners() const {
  std::vector<std::string> names;
  const Contest& contest = headline();
  for (std::size_t i = 0; compromise && i < contest.ranks.size(); ++i) {
    if (contest.ranks[i] == contest.ranks[contest.leader()] && std::isfinite(contest.spreads[i].median))
      names.push_back(plan.algorithms[i]);
  }
  return names;
}

std::vector<double> CaseFindings::sample(std::size_t algorithm,
                                         const std::function<double(const RunScore&)>& value_of) const {
  std::vector<double> values(plan.seeds.size());
  for (std::size_t seed = 0; seed < values.size(); ++seed)
    values[seed] = value_of(runs[algorithm * values.size() + seed]);
  return values;
}

std::vector<double> CaseFindings::sample(std::size_t algorithm, const Indicator& indicator) const {
  return sample(algorithm, [&](const RunScore& run) { return indicator.of(run.quality); });
}

Findings analyse(const ResultStore& store, const Registry& registry, const RunVisitor& visit) {
  std::map<std::string, std::vector<const CasePlan*>> by_problem;
  for (const CasePlan& plan : store.study().cases) by_problem[plan.problem_hash].push_back(&plan);

  Findings findings;
  std::map<std::string, Ground> grounds;
  for (const CasePlan& plan : store.study().cases) {
    const std::vector<const CasePlan*>& alike = by_problem[plan.problem_hash];
    const std::unique_ptr<Problem> problem = store.build_problem(plan, registry);
    if (&plan == alike.front()) grounds.emplace(plan.problem_hash, survey_ground(store, *problem, alike));
    const Ground& ground = grounds.at(plan.problem_hash);
    CaseFindings& found = findings.cases.emplace_back(CaseFindings{.plan = plan,
                                                                   .exact = store.baseline(plan),
                                                                   .do_nothing = ground.idle.costs,
                                                                   .why_not_nothing = ground.idle.why_not,
                                                                   .has_true_front = ground.reference.is_true_front,
                                                                   .scaling = ground.reference.scaling,
                                                                   .do_nothing_unseen = ground.idle_unseen.costs});
    if (found.exact) findings.warnings.add_baseline(store.study(), plan, found.exact->baseline);
    if (found.exact && found.exact->baseline.do_nothing) found.do_nothing = found.exact->baseline.do_nothing;
    CaseReader(store, *problem, ground, found, findings.warnings).read(visit);
    if (&plan == alike.back()) grounds.erase(plan.problem_hash);
  }
  findings.ranking = rank_across(findings.cases, by_problem.size());
  return findings;
}

}  // namespace gridfront::detail::experiments
