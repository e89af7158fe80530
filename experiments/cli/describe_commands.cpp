#include <algorithm>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/cli/wording.hpp"
#include "gridfront/framework/plugin.hpp"
#include "gridfront/framework/search/driver.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

/// The top level alone: the types of problem and algorithm are listed under their own headings.
Option top_level(const Registry& registry) {
  Option study = study_option(registry);
  for (Option& key : study.parts) {
    Option& typed = key.kind == Option::Kind::list ? key.parts.front() : key;
    if (typed.kind != Option::Kind::typed) continue;
    for (const Option& type : typed.parts) typed.choices.push_back(type.name);
    typed.kind = Option::Kind::choice;
    typed.parts.clear();
  }
  return study;
}

/// The type, and every type that can stand within it, such as a kind of storage unit.
void add_types(const Option& type, std::map<std::string, std::vector<Option>>& topics) {
  topics[type.name].push_back(type);
  for (const Option& key : type.parts) {
    if (key.kind != Option::Kind::named || key.parts.front().kind != Option::Kind::typed) continue;
    for (const Option& inner : key.parts.front().parts) add_types(inner, topics);
  }
}

std::string baseline_line(const Study& study) {
  const BaselinePlan& plan = *study.baseline;
  try {
    static_cast<void>(find_solver(plan, study.registry));
  } catch (const PluginError& error) {
    return fmt::format("Would have no baseline: {}\n", error.what());
  }
  const std::size_t objectives = study.problem->objectives().size();
  return fmt::format("Would solve {} with {}, in at most {:g} s\n",
                     counted(objectives == 1 ? 1 : std::max(objectives, plan.settings.points), "exact point"),
                     plan.solver.text, plan.settings.time_limit_s);
}

}  // namespace

ExitStatus check_command(const Invocation& call) {
  const Study study = call.study();
  const Problem& problem = *study.problem;
  std::vector<std::string> objectives;
  for (const Objective& objective : problem.objectives()) {
    objectives.push_back((objective.sense == Sense::maximise ? "maximise " : "minimise ") + objective.name);
  }
  std::vector<std::string> algorithms;
  for (const Contender& contender : study.contenders) {
    // Made only so that it can object to its options.
    static_cast<void>(study.registry.make_algorithm(contender.options, search_space(problem)));
    algorithms.push_back(contender.name);
  }

  const std::string baseline = study.baseline ? baseline_line(study) : "";

  std::ostream& out = call.console.out;
  out << fmt::format("{} is valid.\nProblem: {} with {}; {}\n", study.name, study.config["problem"]["type"].text,
                     counted(problem.variables().size(), "variable"), join_words(objectives, "and"));
  for (const std::string& line : problem.summary()) out << "  " << line << '\n';
  out << fmt::format("Would do {} of {}: {}, on {}\n", counted(study.run_count(), "run"),
                     counted(study.evaluations, "evaluation"), join_words(algorithms, "and"),
                     counted(study.seeds.size(), "seed"));
  out << baseline;
  return ExitStatus::done;
}

ExitStatus list_command(const Invocation& call) {
  const Registry& registry = call.registry;
  if (call.arguments.operands.empty()) {
    call.console.out << describe({top_level(registry)}) << "\nALGORITHMS\n"
                     << describe(registry.algorithms()) << "\nPROBLEMS\n"
                     << describe(registry.problems());
    return ExitStatus::done;
  }
  const std::map<std::string, std::vector<Option>> groups = {{"algorithms", registry.algorithms()},
                                                             {"problems", registry.problems()}};
  std::map<std::string, std::vector<Option>> topics = groups;
  for (const auto& [name, options] : groups) {
    for (const Option& option : options) add_types(option, topics);
  }
  topics["study"].push_back(top_level(registry));

  const std::string& wanted = call.arguments.operands.front();
  if (!topics.contains(wanted)) {
    std::vector<std::string> names;
    names.reserve(topics.size());
    for (const auto& [name, options] : topics) names.push_back(name);
    throw InputError(fmt::format("nothing is called {}{}; choose from {}", quote(wanted), did_you_mean(wanted, names),
                                 join_words(names, "or")));
  }
  call.console.out << describe(topics[wanted]);
  return ExitStatus::done;
}

}  // namespace gridfront
