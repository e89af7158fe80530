// The schema of a configuration. Each problem and algorithm declares the YAML keys that it accepts as a tree of
// Options, and receives the user's values as a Config that has been validated against that tree.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/framework/config/config.hpp"

namespace gridfront {

/// Declares one configuration key: its type, range, default and a line of help. Validation and `gridfront list` both
/// come from this declaration. A key is required unless it has a default or is optional().
///
///     Option::number("soc_min", "Lowest state of charge").between(0, 1).or_default(0)
struct Option {
  enum class Kind { number, integer, flag, text, choice, list, section, named, typed, one_of, deferred };

  /// The scalar kinds. `name` is the key, and `help` is one line that says what it means. A flag is true or false.
  static Option number(std::string name, std::string help);
  static Option integer(std::string name, std::string help);
  static Option flag(std::string name, std::string help);
  static Option text(std::string name, std::string help);
  /// One of the given words.
  static Option choice(std::string name, std::string help, std::vector<std::string> words);
  /// A list, each of whose elements must match `item`.
  static Option list(std::string name, std::string help, Option item);
  /// A map with a fixed set of keys. Any other key is an error.
  static Option section(std::string name, std::string help, std::vector<Option> keys);
  /// A map whose keys are names that the user chooses, and each of whose values must match `item`.
  static Option named(std::string name, std::string help, Option item);
  /// A map whose `type` key names one of the sections in `types`, which declares its other keys. A bare word is short
  /// for {type: word}.
  static Option typed(std::string name, std::string help, std::vector<Option> types);
  /// A value that may take any of several forms. Its shape decides which: a scalar, a list, or for a map, the section
  /// that best matches its keys.
  static Option one_of(std::string name, std::string help, std::vector<Option> forms);

  /// A value that check() accepts as it is, because it will later be assigned to another key and validated against that
  /// key's declaration. `form` describes the value in help text.
  static Option deferred(std::string form);

  /// These limit a number or an integer. Only above() excludes the bound itself.
  [[nodiscard]] Option at_least(double bound) &&;
  [[nodiscard]] Option above(double bound) &&;
  [[nodiscard]] Option at_most(double bound) &&;
  [[nodiscard]] Option between(double low, double high) &&;
  /// Bounds the length of a list.
  [[nodiscard]] Option sized(std::size_t fewest, std::size_t most = std::numeric_limits<std::size_t>::max()) &&;
  /// Gives the key a default: a number, or any value as YAML text, such as "true" or "[1, 2]".
  [[nodiscard]] Option or_default(double value) &&;
  [[nodiscard]] Option or_default(std::string yaml) &&;
  /// Lets the key be left out without a default. Config::has() then tells whether it was given.
  [[nodiscard]] Option optional() &&;
  /// Names a form that many keys share, such as "series", so that help text describes it only once.
  [[nodiscard]] Option known_as(std::string form_name) &&;

  Kind kind = Kind::text;
  std::string name;
  std::string help;
  /// The name that known_as() gave, or empty.
  std::string shared_form = {};
  std::vector<std::string> choices = {};  ///< The words of a `choice`.
  std::vector<Option> parts = {};  ///< A section's keys, the types of `typed`, the forms of `one_of`, or the item.
  std::optional<std::string> default_yaml = {};
  bool required = true;
  double minimum = -std::numeric_limits<double>::infinity();
  double maximum = std::numeric_limits<double>::infinity();
  bool excludes_minimum = false;
  std::size_t min_items = 0;
  std::size_t max_items = std::numeric_limits<std::size_t>::max();
};

/// Validates `value` against `option`. Returns a copy with its numbers and flags converted and its defaults added.
/// Throws InputError, with the file and line, at the first rule that is violated.
[[nodiscard]] Config check(const Config& value, const Option& option);

}  // namespace gridfront
