#include "gridfront/experiments/results/baseline_files.hpp"

#include <cmath>
#include <limits>

#include <nlohmann/json.hpp>

#include "gridfront/experiments/results/config_json.hpp"
#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/experiments/results/names.hpp"

namespace gridfront {
namespace {

constexpr double empty_cell = std::numeric_limits<double>::quiet_NaN();

Json by_objective(const Problem& problem, const Costs& costs) {
  Json values = Json::object();
  for (std::size_t i = 0; i < costs.size(); ++i)
    values[problem.objectives()[i].name] = problem.objectives()[i].flip(costs[i]);
  return values;
}

/// In the objectives' own sense, so a maximised one has a negative weight.
Json cut_json(const Problem& problem, const Cut& cut) {
  Json terms = Json::object();
  for (std::size_t i = 0; i < cut.sides.size(); ++i) {
    const Objective& objective = problem.objectives()[i];
    const auto [weight, pivot, slope_below, slope_above] = cut.sides[i];
    Json& term = terms[objective.name] = {{"weight", objective.flip(weight)}};
    if (slope_below == slope_above) continue;
    term.update({{"pivot", objective.flip(pivot)}, {"slope_if_better", slope_below}, {"slope_if_worse", slope_above}});
  }
  return {{"terms", std::move(terms)}, {"at_least", cut.level}};
}

}  // namespace

std::string exact_csv(const Study& study, const Baseline& baseline) {
  const std::vector<Objective>& objectives = study.problem->objectives();
  CsvWriter csv;
  csv.text("solution").text("case").text("optimised").text("status");
  for (const Objective& objective : objectives) csv.text(objective.name);
  csv.text("bound").text("gap").text("gap_of_range").text("own_optimum").end_row();
  for (std::size_t row = 0; row < baseline.points.size(); ++row) {
    const ExactPoint& point = baseline.points[row];
    const Objective& optimised = objectives[point.optimised];
    csv.text(solution_id(exact_run_id(study.case_name), row))
        .text(study.case_name)
        .text(optimised.name)
        .text(name_of(point.status));
    for (std::size_t i = 0; i < objectives.size(); ++i)
      csv.number(point.costs.empty() ? empty_cell : objectives[i].flip(point.costs[i]));
    for (const double cell : {optimised.flip(point.bound), point.gap, point.gap_of_range})
      csv.number(std::isfinite(cell) ? cell : empty_cell);
    csv.count(point.is_own_optimum ? 1 : 0).end_row();
  }
  return csv.content();
}

std::string baseline_json(const Study& study, const BaselinePlan& plan, const Baseline& baseline) {
  const Problem& problem = *study.problem;
  Json the_case = {{"name", study.case_name},        {"solver", plan.solver.text},
                   {"points", plan.settings.points}, {"time_limit_s", plan.settings.time_limit_s},
                   {"gap", plan.settings.gap},       {"gap_between", plan.settings.gap_between},
                   {"seconds", baseline.seconds},    {"ran_out_of_time", baseline.ran_out_of_time},
                   {"errors", baseline.errors}};
  if (baseline.do_nothing) the_case["do_nothing"] = by_objective(problem, *baseline.do_nothing);
  if (baseline.bounds) {
    the_case["origin"] = by_objective(problem, baseline.bounds->origin());
    the_case["bounds"] = by_objective(problem, baseline.bounds->ideal());
    the_case["score_of_points"] = baseline.bounds->score(baseline.front());
    the_case["score_of_chords"] = baseline.bounds->score_of_chords(baseline.front());
    for (const Cut& cut : baseline.bounds->cuts()) the_case["cuts"].push_back(cut_json(problem, cut));
  }
  return json_text({{"cases", Json::array({std::move(the_case)})}});
}

}  // namespace gridfront
