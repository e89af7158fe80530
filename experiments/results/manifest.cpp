#include "gridfront/experiments/results/manifest.hpp"

#include <fstream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/utsname.h>

#include "gridfront/experiments/results/config_json.hpp"
#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/simd/target.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

/// Results get published, so this names no host and no user.
Json machine_json() {
  utsname system{};
  uname(&system);
  return {{"system", fmt::format("{} {}", system.sysname, system.machine)},
          {"processor", processor_name()},
          {"threads", current_threads()},
          {"simd", active_simd_target().name},
          {"compiler", __VERSION__}};
}

Json objectives_json(const Problem& problem) {
  Json objectives = Json::array();
  for (const Objective& objective : problem.objectives()) {
    objectives.push_back({{"name", objective.name},
                          {"unit", objective.unit},
                          {"sense", objective.sense == Sense::maximise ? "maximise" : "minimise"}});
  }
  return objectives;
}

Json yardstick_json(const Problem& problem, const Yardstick& yardstick) {
  Json scaling = Json::object();
  for (std::size_t i = 0; i < yardstick.scaling.best.size(); ++i) {
    const Objective& objective = problem.objectives()[i];
    scaling[objective.name] = {{"best", objective.flip(yardstick.scaling.best[i])},
                               {"worst", objective.flip(yardstick.scaling.worst[i])}};
  }
  return {{"reference_front", yardstick.is_true_front ? "true front" : "all runs"},
          {"scaling", std::move(scaling)},
          {"reference_point", Yardstick::reference_point}};
}

}  // namespace

std::string_view program_version() {
  return GRIDFRONT_VERSION;
}

std::string fingerprint(const Study& study, const FrozenHashes& frozen) {
  std::set<std::string> defaulted;
  Json configuration = config_to_json(study.config, defaulted);
  configuration.erase("baseline");
  return content_hash(json_text(Json::array({program_version(), std::move(configuration), frozen})));
}

std::string manifest_text(const Study& study, const FrozenHashes& frozen, bool has_runs, const Yardstick* yardstick) {
  std::set<std::string> defaulted;
  Json configuration = config_to_json(study.config, defaulted);
  Json inputs = Json::array();
  for (const auto& [path, file] : study.inputs.files()) inputs.push_back({{"path", path}, {"xxh128", file.hash}});
  Json the_case = {{"name", study.case_name}, {"objectives", objectives_json(*study.problem)}, {"series", frozen}};
  the_case["runs"] = Json::array();
  for (const Contender& contender : has_runs ? study.contenders : std::vector<Contender>()) {
    for (const std::uint64_t seed : study.seeds)
      the_case["runs"].push_back(run_id(study.case_name, contender.name, seed));
  }
  if (yardstick != nullptr) the_case["indicators"] = yardstick_json(*study.problem, *yardstick);

  return json_text({{"format_version", result_format_version},
                    {"program", "gridfront"},
                    {"program_version", program_version()},
                    {"name", study.name},
                    {"fingerprint", fingerprint(study, frozen)},
                    {"machine", machine_json()},
                    {"inputs", std::move(inputs)},
                    {"notices", study.inputs.notices()},
                    {"cases", Json::array({std::move(the_case)})},
                    {"configuration", std::move(configuration)},
                    {"defaulted", defaulted}});
}

Manifest read_manifest(const std::filesystem::path& file) {
  const Place place{file.string()};
  try {
    const Json json = Json::parse(read_file(file, 256 * mebibyte));
    if (json.at("program") != "gridfront") throw InputError(place, "this is not the manifest of a gridfront study");
    if (const Json& version = json.at("format_version"); version != result_format_version) {
      throw InputError(
          place, fmt::format("format_version is {}, and gridfront {} reads only {}; use the gridfront that wrote it",
                             version.dump(), program_version(), result_format_version));
    }
    const Json& the_case = json.at("cases").at(0);
    return {config_from_json(json.at("configuration"), json.at("defaulted").get<std::set<std::string>>(), place),
            the_case.at("series").get<FrozenHashes>(), json.at("fingerprint").get<std::string>(),
            the_case.at("name").get<std::string>(), the_case.at("runs").get<std::vector<std::string>>()};
  } catch (const Json::exception& error) {
    throw InputError(place,
                     fmt::format("this is damaged, or is not the manifest of a gridfront study ({})", error.what()));
  }
}

}  // namespace gridfront
