#include "gridfront/experiments/report/text_tables.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {
namespace {

using Show = std::function<std::string(double)>;

/// A column that is undefined throughout is left out.
void add_medians(Rows& rows, const CaseFindings& found, const std::string& title, Sense sense,
                 const std::function<double(const RunScore&)>& value_of, const Show& show) {
  std::vector<double> medians(found.plan.algorithms.size());
  for (std::size_t i = 0; i < medians.size(); ++i) medians[i] = Spread::of(found.sample(i, value_of), sense).median;
  if (std::ranges::none_of(medians, [](double value) { return std::isfinite(value); })) return;
  rows.front().push_back(title);
  for (std::size_t i = 0; i < medians.size(); ++i) rows[i + 1].push_back(show(medians[i]));
}

bool is_first(const Comparison& comparison, std::size_t algorithm) {
  return comparison.ranks.size() > 1 && comparison.ranks[algorithm] == comparison.ranks[comparison.leader()];
}

std::string lead_in_words(const CaseFindings& found) {
  const Contest& contest = found.headline();
  if (contest.duels.empty()) return "-";
  if (found.lacks_seeds()) return "too few seeds";
  return fmt::format("{} of {}", std::ranges::count(contest.leaders_duels(), Duel::Verdict::better, &Duel::verdict),
                     contest.ranks.size() - 1);
}

}  // namespace

std::string shown_headline(const CaseFindings& found, double value) {
  return found.plan.objectives.size() == 1 ? shown(value) : shown_scaled(value);
}

std::vector<std::string> algorithms_in(std::span<const CaseFindings> cases) {
  std::vector<std::string> names;
  for (const CaseFindings& found : cases) {
    for (const std::string& name : found.plan.algorithms) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  return names;
}

bool share_objectives(std::span<const CaseFindings> cases) {
  return std::ranges::all_of(cases, [&](const CaseFindings& found) {
    return std::ranges::equal(found.plan.objectives, cases.front().plan.objectives, {}, &Objective::name,
                              &Objective::name);
  });
}

bool share_headline(std::span<const CaseFindings> cases) {
  return std::ranges::all_of(cases, [&](const CaseFindings& found) {
    return found.headline().indicator.column == cases.front().headline().indicator.column;
  });
}

TextTable medians_table(const CaseFindings& found) {
  const CasePlan& plan = found.plan;
  const Contest& headline = found.headline();
  TextTable table{fmt::format("Medians over {}, {} a run", counted(plan.seeds.size(), "seed"),
                              counted(plan.evaluations, "evaluation")),
                  {{"algorithm", headline.indicator.label, "IQR"}}};
  Rows& rows = table.rows;
  for (std::size_t i = 0; i < plan.algorithms.size(); ++i) {
    const Spread& spread = headline.spreads[i];
    rows.push_back({plan.algorithms[i], shown_headline(found, spread.median),
                    shown_headline(found, spread.interquartile_range())});
    if (is_first(headline, i)) table.best.emplace(i + 1, 1);
  }
  if (found.bounds() == nullptr && found.contests.size() > 1) {
    const Indicator& second = found.contests[1].indicator;
    add_medians(
        rows, found, second.label, second.sense, [&](const RunScore& run) { return second.of(run.quality); },
        shown_scaled);
  }
  add_medians(
      rows, found, "gap", Sense::minimise, [](const RunScore& run) { return run.quality.gap; }, shown_gap);
  for (std::size_t i = 0; i < plan.objectives.size(); ++i) {
    const Objective& objective = plan.objectives[i];
    if (plan.objectives.size() > 1)
      add_medians(
          rows, found, "best " + objective.name, objective.sense,
          [&](const RunScore& run) { return run.quality.best[i]; }, shown);
    add_medians(
        rows, found, "of gain", Sense::maximise, [&](const RunScore& run) { return run.quality.gain_shares[i]; },
        shown_percent);
  }
  add_medians(rows, found, "solutions", Sense::maximise, &RunScore::solutions,
              [](double count) { return fmt::format("{:.0f}", count); });
  add_medians(rows, found, "seconds", Sense::minimise, &RunScore::seconds,
              [](double seconds) { return fmt::format("{:.2f}", seconds); });
  return table;
}

TextTable tests_table(std::span<const CaseFindings> cases) {
  TextTable table{
      fmt::format("Two-sided Mann-Whitney tests on {}, with Holm's correction. A12 is the chance that a run of the "
                  "first algorithm beats one of the second",
                  share_headline(cases) ? cases.front().headline().indicator.label : "each case's indicator"),
      {{"case", "algorithm", "against", "p", "p, Holm", "A12", "verdict"}}};
  for (const CaseFindings& found : cases) {
    for (const Duel& duel : found.headline().duels) {
      table.rows.push_back({found.plan.name, found.plan.algorithms[duel.one], found.plan.algorithms[duel.other],
                            shown_p(duel.p), shown_p(duel.p_holm), fmt::format("{:.2f}", duel.a12),
                            std::string(name_of(duel.verdict))});
    }
  }
  for (auto& row : table.rows) row.erase(row.begin(), row.begin() + (cases.size() == 1 ? 1 : 0));
  return table;
}

TextTable exact_table(const CasePlan& plan, const Baseline& baseline, std::size_t count) {
  Rows rows = {{"exact solution", "optimised"}};
  for (const Objective& objective : plan.objectives) rows.front().push_back(objective.name);
  rows.front().insert(rows.front().end(), {"bound", "gap", "of range", "status"});
  for (std::size_t index = 0; index < std::min(count, baseline.points.size()); ++index) {
    const ExactPoint& point = baseline.points[index];
    const Objective& optimised = plan.objectives[point.optimised];
    std::vector<std::string>& row = rows.emplace_back();
    row = {solution_id(exact_run_id(plan.name), index), optimised.name};
    for (std::size_t i = 0; i < plan.objectives.size(); ++i)
      row.push_back(point.costs.empty() ? "-" : shown(plan.objectives[i].flip(point.costs[i])));
    row.insert(row.end(), {shown(optimised.flip(point.bound)), shown_gap(point.gap), shown_gap(point.gap_of_range),
                           std::string(name_of(point.status))});
  }
  return {"The exact baseline's best in each objective", std::move(rows)};
}

TextTable cases_table(std::span<const CaseFindings> cases) {
  const bool names_indicator = !share_headline(cases);
  const std::vector<Objective> objectives =
      share_objectives(cases) ? cases.front().plan.objectives : std::vector<Objective>();
  TextTable table{"Each case's best median, and how many of the other algorithms it beats significantly",
                  {{"case", "best algorithm"}}};
  std::vector<std::string>& header = table.rows.front();
  if (names_indicator) header.emplace_back("indicator");
  header.insert(
      header.end(),
      {names_indicator || objectives.size() == 1 ? "median" : cases.front().headline().indicator.label, "beats"});
  for (const Objective& objective : objectives)
    header.push_back((objectives.size() > 1 ? "compromise " : "best ") + objective.name);
  if (!objectives.empty())
    table.caption +=
        objectives.size() > 1 ? "; then the compromise of all its runs" : "; then the best of all its runs";

  for (const CaseFindings& found : cases) {
    const Contest& headline = found.headline();
    const std::vector<std::string> winners = found.winners();
    std::vector<std::string> row = {found.plan.name, winners.empty() ? "-" : winners.front()};
    if (winners.size() > 1) row.back() = fmt::format("{} tied", winners.size());
    if (names_indicator) row.push_back(headline.indicator.label);
    row.insert(row.end(), {shown_headline(found, headline.spreads[headline.leader()].median), lead_in_words(found)});
    for (std::size_t i = 0; i < objectives.size(); ++i)
      row.push_back(found.compromise ? shown(objectives[i].flip(found.compromise->costs[i])) : "-");
    table.rows.push_back(std::move(row));
  }
  return table;
}

TextTable matrix_table(std::span<const CaseFindings> cases) {
  const bool names_indicator = !share_headline(cases);
  const std::vector<std::string> algorithms = algorithms_in(cases);
  TextTable table{fmt::format("Median (interquartile range) of {}; the best in bold",
                              names_indicator ? "each case's indicator" : cases.front().headline().indicator.label),
                  {{"case"}}};
  if (names_indicator) table.rows.front().emplace_back("indicator");
  table.rows.front().insert(table.rows.front().end(), algorithms.begin(), algorithms.end());
  for (const CaseFindings& found : cases) {
    std::vector<std::string> row = {found.plan.name};
    if (names_indicator) row.push_back(found.headline().indicator.label);
    for (const std::string& name : algorithms) {
      const std::size_t own = index_of(found.plan.algorithms, name);
      row.emplace_back("-");
      if (own == found.plan.algorithms.size()) continue;
      const Spread& spread = found.headline().spreads[own];
      row.back() = fmt::format("{} ({})", shown_headline(found, spread.median),
                               shown_headline(found, spread.interquartile_range()));
      if (is_first(found.headline(), own)) table.best.emplace(table.rows.size(), row.size() - 1);
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

TextTable ranks_table(const Ranking& ranking, std::size_t cases) {
  const std::string test = ranking.is_testable()
                               ? fmt::format("chi-squared {:.2f}, p {}", ranking.chi_squared, shown_p(ranking.p))
                               : fmt::format("no test: {}", ranking.verdict());
  TextTable table{fmt::format("Friedman ranks over {}, from 1 for the best ({})", counted(cases, "case"), test),
                  {{"algorithm", "mean rank", "cases first"}}};
  for (std::size_t i = 0; i < ranking.algorithms.size(); ++i) {
    if (ranking.mean_ranks[i] == std::ranges::min(ranking.mean_ranks)) table.best.emplace(i + 1, 1);
    table.rows.push_back(
        {ranking.algorithms[i], fmt::format("{:.2f}", ranking.mean_ranks[i]), std::to_string(ranking.firsts[i])});
  }
  return table;
}

}  // namespace gridfront::detail::experiments
