#include "gridfront/experiments/cli/cli.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>

#include <fmt/core.h>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/results/manifest.hpp"
#include "gridfront/framework/plugin.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/simd/target.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

struct Command {
  Syntax syntax;
  ExitStatus (*run)(const Invocation&);
};

std::vector<Command> commands() {
  const Flag set{"set", "KEY=VALUE", "Change a dotted key to a YAML value; null removes it. May be repeated", true};
  const Flag threads{"threads", "N", "Threads to use; by default one a core"};
  const Flag simd{"simd", "NAME", "Instruction set: " + join_words(simd_targets(), "or") + "; by default the first"};
  const Flag out{"out", "DIR", "Result folder; by default results/<the study's name>"};
  const Flag overwrite{"overwrite", "", "Delete all results in that folder if this study would spoil any"};
  const Flag quiet{"quiet", "", "Show no progress"};
  const Flag plugin{"plugin", "FILE", "Load a plugin, by its path or its name. May be repeated", true};
  const Flag no_report{"no-report", "", "Write the CSV tables, but no page, figures or LaTeX"};
  const Flag one_case{"case", "NAME", "Take this case of a study that has several"};
  const Flag shard{"shard", "I/N", "Do only the Ith of N parts of the study"};
  const Flag checkpoint{"checkpoint-s", "S", "Seconds between the checkpoints of a long run; by default 5"};
  return {
      {{"run",
        {"CONFIG"},
        {out, overwrite, set, threads, shard, checkpoint, no_report, simd, quiet, plugin},
        "Run a study, or resume it"},
       run_command},
      {{"exact",
        {"CONFIG"},
        {out,
         overwrite,
         set,
         threads,
         quiet,
         plugin,
         {"case", "NAME", "For --write-model: take this case of a study that has several"},
         {"write-model", "FILE", "Write the model with its first objective, as .lp or .mps"},
         {"no-solve", "", "Only write the model"}},
        "Solve the exact baseline alone"},
       exact_command},
      {{"report",
        {"DIR"},
        {{"case", "NAME", "Show this case in detail, instead of up to twelve. May be repeated", true}, threads, plugin},
        "Make the tables, statistics, figures and report.html again"},
       report_command},
      {{"merge",
        {"DIR..."},
        {{"out", "DIR", "The folder to gather them in; required"}, overwrite, no_report, threads, plugin},
        "Gather the shards of a study in one folder"},
       merge_command},
      {{"simulate",
        {"CONFIG"},
        {{"schedule", "CSV", "Requested powers, a <unit>_kw column a unit; without it, storage is idle"},
         {"trace", "CSV", "Write what happens in each step to this file"},
         set,
         one_case,
         simd,
         plugin},
        "Repair and score a schedule, and print the result as JSON"},
       simulate_command},
      {{"schedule", {"DIR", "SOLUTION"}, {plugin}, "Print an archived or exact solution's trace as CSV"},
       schedule_command},
      {{"design", {"DIR", "SOLUTION"}, {plugin}, "Print a solution's sizes, costs and performance as CSV"},
       design_command},
      {{"verify", {"DIR"}, {threads, plugin}, "Check every solution with the independent checker"}, verify_command},
      {{"check", {"CONFIG"}, {set, plugin}, "Validate a study, and say what would run"}, check_command},
      {{"inspect", {"FILE"}, inspect_flags(), "Show how a data file is read"}, inspect_command},
      {{"scenarios",
        {"CONFIG"},
        {{"out", "DIR", "Where to write them; by default results/<the study's name>-scenarios"},
         set,
         one_case,
         threads,
         plugin},
        "Write the generated and the reduced scenarios"},
       scenarios_command},
      {{"init",
        {"[EXAMPLE]"},
        {{"out", "FILE", "Where to write it; by default EXAMPLE.yaml"}},
        "Copy a shipped study to edit, or list them"},
       init_command},
      {{"list", {"[NAME]"}, {plugin}, "Show the algorithms and problems with their options, or one of them"},
       list_command}};
}

std::string overview() {
  std::string text =
      "Usage: gridfront COMMAND ...\n\nCompares metaheuristics on energy-system problems.\n\nCommands:\n";
  for (const Command& command : commands())
    text += fmt::format("  {:<23} {}\n", command.syntax.synopsis(), command.syntax.help);
  return text +
         "\ngridfront COMMAND --help gives its options, and gridfront --version the version.\n"
         "Exit status: 0 done, 1 a run or check failed, 2 bad input, 130 interrupted with progress saved.\n";
}

std::size_t thread_count(const Arguments& arguments, const Cluster& cluster) {
  constexpr double most_threads = 1024;
  if (!arguments.has("threads")) return cluster.fair_threads();
  const double count = parse_number(arguments.value("threads")).value_or(0);
  if (count >= 1 && count <= most_threads && count == std::floor(count)) return static_cast<std::size_t>(count);
  throw InputError(fmt::format("--threads is {}; it must be a whole number between 1 and {}",
                               quote(arguments.value("threads")), most_threads));
}

Registry registry_for(const Arguments& arguments) {
  Registry registry = builtin_registry();
  try {
    for (const std::string& name : arguments.values("plugin")) load_plugin(find_plugin(name), registry);
  } catch (const PluginError& error) {
    throw InputError({"--plugin"}, error.what());
  }
  return registry;
}

ExitStatus dispatch(const std::vector<std::string>& words, const Console& console, Cluster& cluster) {
  if (words.empty()) {
    console.err << overview();
    return ExitStatus::bad_input;
  }
  const std::string& name = words.front();
  if (name == "--help" || name == "-h" || name == "help" || name == "--version") {
    console.out << (name == "--version" ? fmt::format("gridfront {}\n", program_version()) : overview());
    return ExitStatus::done;
  }

  std::vector<std::string> names;
  for (const Command& command : commands()) {
    names.push_back(command.syntax.name);
    if (command.syntax.name != name) continue;
    const Arguments arguments = parse_arguments(command.syntax, {words.begin() + 1, words.end()});
    if (arguments.has("help")) {
      console.out << command.syntax.usage();
      return ExitStatus::done;
    }
    use_simd_target(arguments.has("simd") ? arguments.value("simd") : simd_targets().front());
    if (Ranks::are_several() && name != "run" && name != "exact") throw InputError("only run and exact can use mpirun");
    ExitStatus status = ExitStatus::failed;
    with_threads(thread_count(arguments, cluster), [&] {
      status = (cluster.leads() ? command.run : follow_leader)({arguments, console, registry_for(arguments), cluster});
    });
    return status;
  }
  throw InputError(fmt::format("there is no command {}{}; the commands are {}", quote(name), did_you_mean(name, names),
                               join_words(names, "and")));
}

}  // namespace

ExitStatus run_cli(const std::vector<std::string>& words, const Console& console) noexcept {
  // It outlasts the messages, since mpirun may end every rank as soon as one has failed.
  std::optional<Cluster> cluster;
  try {
    const ExitStatus status = dispatch(words, console, cluster.emplace());
    if (!console.out.flush()) throw std::runtime_error("the output could not be written");
    return status;
  } catch (const InputError& error) {
    console.err << "error: " << error.what() << '\n';
    return ExitStatus::bad_input;
  } catch (const std::exception& error) {
    console.err << "error: " << error.what() << '\n';
    return ExitStatus::failed;
  }
}

}  // namespace gridfront
