#include "gridfront/experiments/study/source.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/algorithms/builtin.hpp"
#include "gridfront/experiments/study/rehearsal.hpp"
#include "gridfront/framework/config/yaml.hpp"
#include "gridfront/framework/plugin_loader.hpp"
#include "gridfront/framework/search/driver.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

/// Before the rest is checked, since they declare keys.
void load_plugins(const Config& unchecked, const std::filesystem::path& folder, Registry& registry) {
  if (!unchecked.has("plugins")) return;
  Config alone = unchecked;
  alone.items = {unchecked["plugins"]};
  const Config checked = check(alone, Option::section("study", "", {plugins_option()}));
  for (const Config& name : checked.has("plugins") ? checked["plugins"].items : std::vector<Config>()) {
    try {
      load_plugin(find_plugin(name.text, folder), registry);
    } catch (const PluginError& error) {
      throw InputError(name.place, error.what());
    }
  }
}

void rehearse_own_algorithms(Case& built, const Registry& registry) {
  Registry built_in;
  register_builtin_algorithms(built_in);
  for (const Contender& contender : built.contenders) {
    if (std::ranges::count(built_in.algorithms(), contender.options["type"].text, &Option::name) > 0) continue;
    if (strays_when_resumed(registry, contender.options, *built.problem))
      built.inputs.warn(contender.options.remark(
          "goes another way after save and restore, so a resumed run would not repeat; save all that it remembers, and "
          "draw only from the streams that it is handed"));
  }
}

/// For an error about an algorithm that is not known.
std::string plugin_hint(const InputError& error, const Config& root, const Registry& registry) {
  if (root.has("plugins") || !root.has("algorithms")) return "";
  for (const Config& item : root["algorithms"].items) {
    const std::string& type = item.has("type") ? item["type"].text : item.text;
    if (std::ranges::count(registry.algorithms(), type, &Option::name) == 0 &&
        std::string_view(error.what()).find(" is " + quote(type)) != std::string_view::npos)
      return ". For an algorithm of your own, list its library under plugins";
  }
  return "";
}

Config overridden(Config config, const std::vector<std::string>& overrides, const Option& option) {
  for (const std::string& assignment : overrides) apply_override(config, assignment, &option);
  return config;
}

}  // namespace

Source::Source(const std::filesystem::path& file, const std::vector<std::string>& overrides, Registry registry)
    : folder_(file.parent_path()),
      root_(overridden(read_yaml(file, &notices_), overrides, study_option(registry))),
      sweep_(root_),
      registry_(std::move(registry)),
      name_(root_.has("name") ? root_["name"].text : file.stem().string()) {
  for (const std::string& assignment : overrides) {
    const std::string_view key = trim(std::string_view(assignment).substr(0, assignment.find('=')));
    for (const std::string& swept : sweep_.keys()) {
      if (!lies_within(key, swept)) continue;
      throw InputError(
          {fmt::format("--set {}", key)},
          fmt::format("this would have no effect, as {0} is swept; set sweep.{0} to a list instead", swept));
    }
  }
  load_plugins(root_, folder_, registry_);
  option_ = study_option(registry_);
}

template <class Make>
auto Source::in_case(std::size_t index, const Make& make) const {
  try {
    return make(sweep_.apply(root_, option_, index));
  } catch (const InputError& error) {
    const std::string which =
        sweep_.is_empty() ? "" : fmt::format(" (in the case {})", quote(sweep_.label(index).name));
    throw InputError(error.what() + which + plugin_hint(error, root_, registry_));
  }
}

Inputs Source::inputs() const {
  Inputs inputs(folder_);
  if (keeps_exhibits_) inputs.keep_exhibits();
  return inputs;
}

void Source::check_keys() const {
  std::size_t runs = 0;
  for (std::size_t index = 0; index < sweep_.size(); ++index) {
    runs += in_case(index, [&](const Config& config) { return run_count(check(config, option_)); });
    if (runs <= most_runs) continue;
    throw InputError(
        {root_.place.file},
        fmt::format("the study has {}{} runs, of cases times algorithms times seeds; it may have at most {}",
                    index + 1 < sweep_.size() ? "about " : "", runs * sweep_.size() / (index + 1), most_runs));
  }
}

Config Source::checked_config(std::size_t index) const {
  return in_case(index, [&](const Config& config) { return check(config, option_); });
}

Case Source::build(std::size_t index) const {
  return in_case(index, [&](const Config& config) {
    Case built = make_case(config, inputs(), registry_, option_);
    // Made only so that they can object to their options.
    for (const Contender& contender : built.contenders)
      static_cast<void>(registry_.make_algorithm(contender.options, search_space(*built.problem)));
    if (index == 0) rehearse_own_algorithms(built, registry_);
    return built;
  });
}

}  // namespace gridfront
