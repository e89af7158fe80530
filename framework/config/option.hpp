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

  static Option number(std::string name, std::string help);
  static Option integer(std::string name, std::string help);
  static Option flag(std::string name, std::string help);
  static Option text(std::string name, std::string help);
  static Option choice(std::string name, std::string help, std::vector<std::string> words);
  static Option list(std::string name, std::string help, Option item);
  /// A map with fixed keys.
  static Option section(std::string name, std::string help, std::vector<Option> keys);
  /// A map from names of the user's choosing to items.
  static Option named(std::string name, std::string help, Option item);
  /// One of several sections, picked by its `type` key. The bare word stands for {type: word}.
  static Option typed(std::string name, std::string help, std::vector<Option> types);
  /// One of several forms, picked by shape: scalar, list, or the section that has most of the keys given.
  static Option one_of(std::string name, std::string help, std::vector<Option> forms);

  /// Any value, which is checked later against the key that it is for. `form` says what it looks like.
  static Option deferred(std::string form);

  [[nodiscard]] Option at_least(double bound) &&;
  [[nodiscard]] Option above(double bound) &&;
  [[nodiscard]] Option at_most(double bound) &&;
  [[nodiscard]] Option between(double low, double high) &&;
  /// Bounds the length of a list.
  [[nodiscard]] Option sized(std::size_t fewest, std::size_t most = std::numeric_limits<std::size_t>::max()) &&;
  [[nodiscard]] Option or_default(double value) &&;
  [[nodiscard]] Option or_default(std::string yaml) &&;
  [[nodiscard]] Option optional() &&;
  /// Names a form that many keys share, such as "series", so that it is described once.
  [[nodiscard]] Option known_as(std::string form_name) &&;

  Kind kind = Kind::text;
  std::string name;
  std::string help;
  std::string shared_form = {};
  std::vector<std::string> choices = {};
  std::vector<Option> parts = {};  ///< A section's keys, the types or forms, or the one item.
  std::optional<std::string> default_yaml = {};
  bool required = true;
  double minimum = -std::numeric_limits<double>::infinity();
  double maximum = std::numeric_limits<double>::infinity();
  bool excludes_minimum = false;
  std::size_t min_items = 0;
  std::size_t max_items = std::numeric_limits<std::size_t>::max();
};

/// The value with its kinds resolved and its defaults added. Throws InputError at the first rule broken.
[[nodiscard]] Config check(const Config& value, const Option& option);

}  // namespace gridfront
