#include "gridfront/experiments/cli/summary.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/core.h>

#include "gridfront/experiments/results/names.hpp"
#include "gridfront/experiments/study/statistics.hpp"
#include "gridfront/framework/pareto/compromise.hpp"
#include "gridfront/framework/schedulable.hpp"

namespace gridfront {
namespace {

using Rows = std::vector<std::vector<std::string>>;

std::string shown(double value) {
  if (std::isnan(value)) return "-";
  const double size = std::abs(value);
  if (size >= 1e12 || (size < 1e-3 && size > 0)) return fmt::format("{:.2e}", value);
  return fmt::format("{:.{}f}", value, size >= 1000 ? 0 : 4);
}

std::string shown_scaled(double value) {
  return std::isnan(value) ? "-" : fmt::format("{:.5f}", value);
}

/// The first column to the left and the others to the right.
std::string aligned(const Rows& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

std::string comparison(const Study& study, const std::vector<RunResult>& runs, const Assessment& assessment) {
  Rows rows = {{"algorithm"}};
  for (const Contender& contender : study.contenders) rows.push_back({contender.name});
  const auto add_column = [&](const std::string& title, const std::function<double(std::size_t run)>& value_of,
                              const std::function<std::string(std::vector<double>)>& summarise) {
    rows.front().push_back(title);
    for (std::size_t contender = 0; contender < study.contenders.size(); ++contender) {
      std::vector<double> sample;
      for (std::size_t seed = 0; seed < study.seeds.size(); ++seed)
        sample.push_back(value_of(contender * study.seeds.size() + seed));
      std::erase_if(sample, [](double value) { return std::isnan(value); });
      rows[contender + 1].push_back(summarise(std::move(sample)));
    }
  };
  const auto middle = [](std::vector<double> sample) { return shown(median(std::move(sample))); };
  const auto spread = [](const std::vector<double>& sample) { return shown(interquartile_range(sample)); };
  // Indicators are scaled, so the same decimals suit them all.
  const auto scaled_middle = [](std::vector<double> sample) { return shown_scaled(median(std::move(sample))); };
  const auto scaled_spread = [](const std::vector<double>& sample) {
    return shown_scaled(interquartile_range(sample));
  };
  const auto quality = [&](std::size_t run) -> const Quality& { return assessment.runs[run].final; };

  const std::vector<Objective>& objectives = study.problem->objectives();
  if (!std::isnan(quality(0).hypervolume)) {
    add_column(
        "hypervolume", [&](std::size_t run) { return quality(run).hypervolume; }, scaled_middle);
    add_column(
        "IQR", [&](std::size_t run) { return quality(run).hypervolume; }, scaled_spread);
  }
  if (objectives.size() > 1)
    add_column(
        "IGD+", [&](std::size_t run) { return quality(run).igd_plus; }, scaled_middle);
  for (std::size_t i = 0; i < objectives.size(); ++i) {
    add_column(
        "best " + objectives[i].name, [&](std::size_t run) { return quality(run).best[i]; }, middle);
  }
  if (objectives.size() == 1)
    add_column(
        "IQR", [&](std::size_t run) { return quality(run).best[0]; }, spread);
  add_column(
      "solutions", [&](std::size_t run) { return static_cast<double>(runs[run].front.size()); },
      [](std::vector<double> sample) { return fmt::format("{:.0f}", median(std::move(sample))); });
  add_column(
      "seconds", [&](std::size_t run) { return runs[run].seconds; },
      [](std::vector<double> sample) { return fmt::format("{:.2f}", median(std::move(sample))); });
  return aligned(rows);
}

std::string listed(const Problem& problem, const std::function<double(std::size_t objective)>& value_of) {
  std::string text;
  for (std::size_t i = 0; i < problem.objectives().size(); ++i) {
    text += fmt::format("{}{} {}", i == 0 ? "" : ", ", problem.objectives()[i].name, shown(value_of(i)));
  }
  return text;
}

std::string idle_line(const Problem& problem) {
  const auto* schedulable = dynamic_cast<const Schedulable*>(&problem);
  if (schedulable == nullptr) return {};
  const Replay idle = schedulable->replay(schedulable->idle_schedule());
  if (!idle.breaches.empty()) return fmt::format("Doing nothing is not feasible: {}\n", idle.breaches.front());
  return fmt::format("Doing nothing: {}\n", listed(problem, [&](std::size_t i) {
                       const auto named = std::ranges::find(idle.objectives, problem.objectives()[i].name,
                                                            [](const auto& entry) { return entry.first; });
                       return named->second.value_or(Quality::undefined);
                     }));
}

/// As one word for a shell.
std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("/._+-").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (std::ranges::all_of(text, is_plain)) return text;
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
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
  const Problem& problem = *study.problem;
  return fmt::format("{} of all runs: {}\n  gridfront schedule {} {}\n", chosen.size() == 1 ? "Best" : "Compromise",
                     listed(problem, [&](std::size_t i) { return problem.objectives()[i].flip(chosen[i]); }),
                     shell_word(folder.string()),
                     solution_id(run_id(study.case_name, run->algorithm, run->seed), index));
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string closing_summary(const Study& study, const std::vector<RunResult>& runs, const Assessment& assessment,
                            const std::filesystem::path& folder) {
  return fmt::format("{}: medians over {}, {} a run\n\n{}\n{}{}The archives are in {}\n", study.name,
                     counted(study.seeds.size(), "seed"), counted(study.evaluations, "evaluation"),
                     comparison(study, runs, assessment), idle_line(*study.problem),
                     compromise_lines(study, runs, folder), (folder / fronts_file).string());
}

}  // namespace gridfront
