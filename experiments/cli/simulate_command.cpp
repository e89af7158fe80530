#include <ostream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "gridfront/experiments/cli/commands.hpp"
#include "gridfront/experiments/results/config_json.hpp"
#include "gridfront/experiments/results/csv_table.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/schedulable.hpp"
#include "gridfront/problems/series/data_file.hpp"

namespace gridfront {
namespace {

/// A unit without a column is idle, and the user is told so. A file with no unit's column is a mistake.
std::vector<std::vector<double>> read_schedule(const std::string& path, const Schedulable& problem, std::ostream& err) {
  const InputFile file = read_input_file(path);
  const std::vector<std::string> columns = problem.schedule_columns();
  std::vector<std::vector<double>> requests = problem.idle_schedule();
  std::vector<std::string> absences;
  for (std::size_t unit = 0; unit < columns.size(); ++unit) {
    try {
      requests[unit] = read_column(file, {.name = columns[unit], .allows_non_finite = true}).values;
    } catch (const MissingColumn& missing) {
      absences.emplace_back(missing.what());
    }
    if (requests[unit].size() != problem.schedule_steps()) {
      throw InputError({path},
                       fmt::format("there are {} rows, but the load has {} steps; a schedule needs one row a step",
                                   requests[unit].size(), problem.schedule_steps()));
    }
  }
  if (!columns.empty() && absences.size() == columns.size()) throw InputError(absences.front());
  for (const std::string& absence : absences) err << "note: " << absence << ". That unit stays idle\n";
  return requests;
}

/// A slip of the flags must not cost the user an input.
void refuse_to_replace_input(const std::filesystem::path& trace, const Invocation& call, const Study& study) {
  std::vector<std::string> inputs = call.arguments.values("schedule");
  inputs.push_back(call.arguments.operands.front());
  for (const auto& [written, file] : study.inputs.files()) inputs.push_back(file.path);
  for (const std::string& input : inputs) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(trace, ignored) || !std::filesystem::equivalent(trace, input, ignored))
      continue;
    throw InputError({trace.string()}, "this is one of the inputs; give --trace another file");
  }
}

Json replay_json(const Replay& replay) {
  Json json = Json::object();
  for (const auto& [name, value] : replay.objectives) json[name] = value ? Json(*value) : Json();
  json["feasible"] = replay.violation == 0 && replay.breaches.empty();
  json["violation"] = replay.violation;
  json["breaches"] = replay.breaches;
  for (const auto& [name, value] : replay.totals) json["totals"][name] = value;
  json["repair"] = {{"steps_changed", replay.steps_changed}, {"changes", Json::array()}};
  for (const Adjustment& change : replay.adjustments) {
    json["repair"]["changes"].push_back({{"unit", change.unit},
                                         {"limit", change.limit},
                                         {"steps", change.steps},
                                         {"first_step", change.first_step},
                                         {"energy_kwh", change.energy_kwh}});
  }
  return json;
}

}  // namespace

ExitStatus simulate_command(const Invocation& call) {
  const Study study = call.study();
  const auto* problem = dynamic_cast<const Schedulable*>(study.problem.get());
  if (problem == nullptr) study.config["problem"]["type"].must("be a problem that has schedules, such as dispatch");
  const Arguments& arguments = call.arguments;
  if (arguments.has("trace")) refuse_to_replace_input(arguments.value("trace"), call, study);

  const Replay replay =
      problem->replay(arguments.has("schedule") ? read_schedule(arguments.value("schedule"), *problem, call.console.err)
                                                : problem->idle_schedule());
  if (arguments.has("trace")) write_file(arguments.value("trace"), to_csv(replay.trace));
  const Json json = replay_json(replay);
  call.console.out << json_text(json);
  for (const std::string& breach : replay.breaches) call.console.err << "error: even after repair, " << breach << '\n';
  return json["feasible"] == true ? ExitStatus::done : ExitStatus::failed;
}

}  // namespace gridfront
