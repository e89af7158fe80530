#include "gridfront/experiments/study/validation_data.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/experiments/study/sweep.hpp"
#include "gridfront/framework/config/yaml.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments {
namespace {

constexpr std::string_view validation_key = "validation";
constexpr std::string_view validation_example = "{problem.load.file: next-year.csv}";

void require_data_override(const Config& entry, const std::vector<std::string>& case_keys) {
  if (!lies_within(entry.key, "problem")) {
    entry.fail(
        fmt::format("is not a key of the problem; validation takes one set of overrides, as in {}", validation_example));
  }
  if (entry.key == "problem" && !entry.has("type")) {
    entry.fail(fmt::format("would replace the whole problem; write dotted keys, as in validation: {0}, or --set "
                           "'validation={0}'",
                           validation_example));
  }
  for (const std::string& key : case_keys) {
    if (key != entry.key && lies_within(key, entry.key))
      entry.fail(fmt::format("would discard this case's {}; set only the keys within {} that differ", key, entry.key));
  }
}

std::string describe_variable(const Variable& variable) {
  return fmt::format("{} from {} to {}{}", quote(variable.name), variable.lower, variable.upper,
                     variable.integer ? " in whole numbers" : "");
}

std::string objective_names(const Problem& problem) {
  std::vector<std::string> names;
  for (const Objective& objective : problem.objectives()) names.push_back(objective.name);
  return join_words(names, "and");
}

}  // namespace

Option validation_option() {
  return Option::named(std::string(validation_key),
                       "By dotted key, the values that give other data; every solution is run on that data too",
                       Option::deferred("a value for that key of the problem"))
      .optional();
}

std::optional<Config> take_validation(Config& root) {
  if (!root.has(validation_key)) return std::nullopt;
  Config overrides = root[validation_key];
  overrides.path = validation_key;
  std::erase_if(root.items, [](const Config& item) { return item.key == validation_key; });
  return overrides;
}

Config with_validation_data(Config root, const Config& overrides, const Option& study,
                            const std::vector<std::string>& case_keys) {
  if (overrides.kind != Config::Kind::map || overrides.items.empty())
    overrides.must(fmt::format("be a map of dotted keys and their values, as in {}", validation_example));
  for (Config entry : overrides.items) {
    entry.path = fmt::format("{}.{}", validation_key, entry.key);
    require_data_override(entry, case_keys);
    set_key(root, entry.key, entry, &study);
  }
  return root;
}

void require_same_search(const Problem& tuning, const Problem& validation, const SourceLocation& place) {
  const auto refuse = [&](std::string_view what, const std::string& before, const std::string& after) {
    throw InputError(place, fmt::format("validation changes {} from {} to {}; it must change only the data, as the "
                                        "solutions are run on it unchanged",
                                        what, before, after));
  };
  if (objective_names(tuning) != objective_names(validation))
    refuse("the objectives", objective_names(tuning), objective_names(validation));
  const std::span<const Variable> before = tuning.variables();
  const std::span<const Variable> after = validation.variables();
  if (before.size() != after.size())
    refuse("the number of variables", std::to_string(before.size()), std::to_string(after.size()));
  const auto [one, other] = std::ranges::mismatch(before, after, [](const Variable& left, const Variable& right) {
    return left.name == right.name && left.lower == right.lower && left.upper == right.upper &&
           left.integer == right.integer;
  });
  if (one != before.end())
    refuse("a variable", "(" + describe_variable(*one) + ")", "(" + describe_variable(*other) + ")");
}

}  // namespace gridfront::detail::experiments
