#include "gridfront/experiments/report/answer.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "gridfront/experiments/report/text_tables.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {
namespace {

constexpr const char* no_bound = "Without an exact baseline, the distance from the optimum is not known.";

/// "a has the", or "a and b share the".
std::string holders_of(const std::vector<std::string>& names, const std::vector<double>& ranks) {
  std::vector<std::string> firsts;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (ranks[i] == std::ranges::min(ranks)) firsts.push_back(names[i]);
  }
  return join_words(firsts, "and") + (firsts.size() == 1 ? " has the" : " share the");
}

std::string significance_words(const CaseFindings& found) {
  const Contest& contest = found.headline();
  if (found.lacks_seeds()) {
    return fmt::format("With {}, no difference can be significant; that takes at least {}.",
                       counted(found.plan.seeds.size(), "seed"), contest.seeds_needed);
  }
  std::map<Duel::Verdict, std::vector<std::string>> others;
  double largest_p = 1e-4;
  for (const Duel& duel : contest.leaders_duels()) {
    others[duel.verdict].push_back(found.plan.algorithms[duel.other]);
    if (duel.verdict == Duel::Verdict::better) largest_p = std::max(largest_p, duel.p_holm);
  }
  std::string words;
  const auto add = [&](Duel::Verdict verdict, std::string_view relation, const std::string& detail = "") {
    if (!others.contains(verdict)) return;
    words += fmt::format("{} {} {}{}", words.empty() ? "" : "; it", relation,
                         join_words(others[verdict], verdict == Duel::Verdict::no_difference ? "or" : "and"), detail);
  };
  add(Duel::Verdict::better, "is significantly better than",
      fmt::format(" (corrected p at most {})", shown_p(largest_p)));
  add(Duel::Verdict::no_difference, "does not differ significantly from");
  add(Duel::Verdict::worse, "is, over all seeds, significantly worse than");
  return (found.winners().size() == 1 ? "It" : found.plan.algorithms[contest.leader()]) + words + ".";
}

/// The leader's median share short of the proven bound; NaN without one.
double shortfall_of(const CaseFindings& found) {
  const auto shortfall = [&](const RunScore& run) {
    return found.plan.objectives.size() == 1 ? run.quality.gap : 1 - run.quality.front_score;
  };
  const double middle = Spread::of(found.sample(found.headline().leader(), shortfall), Sense::minimise).median;
  return std::isfinite(middle) ? std::max(0.0, middle) : Quality::undefined;
}

std::string range_in_words(const std::vector<double>& values, const std::function<std::string(double)>& show) {
  const std::string least = show(std::ranges::min(values));
  const std::string most = show(std::ranges::max(values));
  return least == most ? least : least + " to " + most;
}

}  // namespace

std::string winner_words(const CaseFindings& found) {
  if (!found.compromise) return "No run found a feasible solution.";
  const Contest& contest = found.headline();
  const double best = contest.spreads[contest.leader()].median;
  if (!std::isfinite(best)) return "Every algorithm failed on at least half of its seeds.";
  if (contest.duels.empty()) {
    return fmt::format("The one algorithm, {}, has a median {} of {}.", found.plan.algorithms.front(),
                       contest.indicator.label, shown_headline(found, best));
  }
  const std::string& label =
      found.plan.objectives.size() == 1 ? found.plan.objectives.front().name : contest.indicator.label;
  return fmt::format("{} best median {}, {}. {}", holders_of(found.plan.algorithms, contest.ranks), label,
                     shown_headline(found, best), significance_words(found));
}

std::string distance_words(const CaseFindings& found) {
  const Contest& contest = found.headline();
  const double best = contest.spreads[contest.leader()].median;
  const bool has_one = found.plan.objectives.size() == 1;
  if (!found.compromise || !std::isfinite(best)) return "";
  if (const double shortfall = shortfall_of(found); !std::isnan(shortfall)) {
    if (has_one)
      return fmt::format("That median is proven to be within {} of the optimum, as nothing can beat {}.",
                         shown_gap(shortfall), shown(contest.indicator.ideal));
    return fmt::format("The best algorithm's median run is proven to be within {} of the optimal hypervolume.",
                       shown_gap(shortfall));
  }
  if (found.bounds() != nullptr) return "The exact baseline proves that nothing can be gained in any objective.";
  if (!found.has_true_front) return no_bound;
  if (has_one) return fmt::format("The true optimum is {}.", shown(contest.indicator.ideal));
  return fmt::format("That is a mean distance from the true front of {} of that front's range.", shown_gap(best));
}

std::string compromise_words(const CaseFindings& found) {
  if (!found.compromise) return "";
  const std::vector<Objective>& objectives = found.plan.objectives;
  std::string words = fmt::format("The {} of all runs is {}, with {}.", objectives.size() == 1 ? "best" : "compromise",
                                  found.compromise->solution, listed(objectives, found.compromise->costs));
  if (found.do_nothing)
    return std::string(trim(fmt::format("{} Doing nothing gives {}. {}", words, listed(objectives, *found.do_nothing),
                                        sacrifice_words(found))));
  return found.why_not_nothing.empty()
             ? words
             : words + fmt::format(" Doing nothing is not feasible: {}.", found.why_not_nothing);
}

std::string local_search_words(const CaseFindings& found) {
  std::vector<std::string> names;
  std::vector<double> shares;
  for (std::size_t i = 0; i < found.plan.algorithms.size(); ++i) {
    const double spent = Spread::of(found.sample(i, &RunScore::local_search_evaluations), Sense::minimise).median;
    if (spent == 0) continue;
    names.push_back(found.plan.algorithms[i]);
    shares.push_back(spent / static_cast<double>(found.plan.evaluations));
  }
  if (names.empty()) return "";
  return fmt::format(
      "A second stage polished the fronts of {}{}, with {} of the budget. It shows as a late step in the convergence, "
      "and can change the order. To compare the algorithms alone, give each polish: 0.",
      names.size() < found.plan.algorithms.size() ? "only " : "", join_words(names, "and"),
      range_in_words(shares, [](double share) { return fmt::format("{:.0f} %", std::ceil(100 * share)); }));
}

std::string sacrifice_words(const CaseFindings& found) {
  const std::vector<Objective>& objectives = found.plan.objectives;
  if (!found.compromise || !found.do_nothing || objectives.size() == 1) return "";
  std::vector<std::string> names;
  for (std::size_t i = 0; i < objectives.size(); ++i) {
    const double idle = found.do_nothing.value()[i];
    if (found.compromise->costs[i] - idle > 1e-4 * std::abs(idle)) names.push_back(objectives[i].name);
  }
  if (names.empty()) return "";
  return fmt::format(
      "The compromise is worse than doing nothing in {}, as it is chosen from the whole front; "
      "compromise.weights moves it.",
      join_words(names, "and"));
}

std::string envelope_words(const CasePlan& plan, const Baseline& baseline) {
  const std::size_t objectives = plan.objectives.size();
  if (!baseline.bounds || objectives == 1) return "";
  const double score = baseline.bounds->score_of_chords(baseline.front());
  if (std::isnan(score)) return "Nothing can be gained in any objective, so there is no front score.";
  return fmt::format("The {}{} {} {} of the proven envelope's hypervolume.", objectives == 2 ? "line through the " : "",
                     counted(baseline.front().size(), "exact point"), objectives == 2 ? "holds" : "hold",
                     shown_percent(score));
}

std::string winner_words(const Findings& findings) {
  if (const std::vector<std::string> all = algorithms_in(findings.cases); all.size() == 1)
    return fmt::format("The one algorithm, {}, ran in {} cases.", all.front(), findings.cases.size());
  if (!findings.ranking) return "No two algorithms ran in every case, so they are not ranked across the cases.";
  const Ranking& ranking = *findings.ranking;
  const auto best = std::ranges::min_element(ranking.mean_ranks);
  const std::string& leader = ranking.algorithms[best - ranking.mean_ranks.begin()];
  std::string words =
      fmt::format("Over the {} cases, {} best mean rank, {:.2f} among {} algorithms. ", findings.cases.size(),
                  holders_of(ranking.algorithms, ranking.mean_ranks), *best, ranking.algorithms.size());
  if (ranking.is_testable()) {
    words += fmt::format("Taking the cases as independent, the ranks {} significantly (Friedman's p {}).",
                         ranking.p < significance ? "differ" : "do not differ", shown_p(ranking.p));
  } else {
    words += ranking.repeats_a_problem ? "As cases share a problem, the ranks are not tested."
                                       : "These are too few cases for the ranks to differ significantly.";
  }
  if (std::ranges::all_of(findings.cases, &CaseFindings::lacks_seeds)) {
    return words + fmt::format(" Within a case, a verdict takes at least {} seeds.",
                               findings.cases.front().headline().seeds_needed);
  }
  const auto wins = std::ranges::count_if(findings.cases, [&](const CaseFindings& found) {
    return found.plan.algorithms[found.headline().leader()] == leader && found.headline().leader_beats_all();
  });
  return words + fmt::format(" In {} of the cases{} significantly better than every other algorithm.",
                             wins == 0 ? "none" : std::to_string(wins),
                             wins == 0 ? " is " + leader : ", " + leader + " is");
}

std::string distance_words(const Findings& findings) {
  std::vector<double> shortfalls;
  for (const CaseFindings& found : findings.cases) {
    if (const double shortfall = shortfall_of(found); !std::isnan(shortfall)) shortfalls.push_back(shortfall);
  }
  if (shortfalls.empty()) {
    if (std::ranges::any_of(findings.cases, &CaseFindings::bounds))
      return "No case has both something to gain and an algorithm that found it.";
    return std::ranges::all_of(findings.cases, &CaseFindings::has_true_front)
               ? "Each case is measured against its true optimum or front."
               : no_bound;
  }
  return fmt::format("In {}, the best algorithm's median run is proven to be within {} of the optimum.",
                     shortfalls.size() == findings.cases.size()
                         ? "each case"
                         : fmt::format("the {} where that can be measured", counted(shortfalls.size(), "case")),
                     range_in_words(shortfalls, shown_gap));
}

std::string compromise_words(const Findings& findings) {
  if (!share_objectives(findings.cases)) return "";
  const std::vector<Objective>& objectives = findings.cases.front().plan.objectives;
  std::vector<std::string> ranges;
  for (std::size_t i = 0; i < objectives.size(); ++i) {
    std::vector<double> values;
    for (const CaseFindings& found : findings.cases) {
      if (found.compromise) values.push_back(objectives[i].flip(found.compromise->costs[i]));
    }
    if (values.empty()) return "";
    ranges.push_back(objectives[i].name + " " + range_in_words(values, shown));
  }
  return fmt::format("The cases' {} solutions have {}.", objectives.size() == 1 ? "best" : "compromise",
                     join_words(ranges, "and"));
}

}  // namespace gridfront::detail::experiments
