// The tree of values in a YAML configuration. The factory of a problem or algorithm reads its options from one:
//
//     const std::size_t size = options["population"].count();
//     if (size % 2 != 0) options["population"].must("be even");
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/framework/errors.hpp"

namespace gridfront {

/// One node of a configuration: a scalar, a list or a map. It remembers its file and line, for error messages.
///
/// Straight after parsing, every scalar has the kind `text`. Validating the tree against an Option with check() (see
/// option.hpp) converts numbers and flags (booleans), adds the defaults and fills in `path`. Factories receive only
/// validated trees.
struct Config {
  enum class Kind { empty, text, number, flag, list, map };

  Kind kind = Kind::empty;
  std::string key;            ///< The node's name in the enclosing map.
  std::string path;           ///< The keys from the root, joined by dots, as in "problem.cycle".
  std::string text;           ///< A scalar as written.
  double number = 0;          ///< A number's value, or 1 for a true flag.
  bool quoted = false;        ///< Whether the scalar was written in quotes.
  bool is_default = false;    ///< Whether the value is the option's default, because the user gave none.
  std::vector<Config> items;  ///< A list's elements or a map's entries.
  SourceLocation place;       ///< The file and line at which the value was written.

  [[nodiscard]] bool is_scalar() const { return kind == Kind::text || kind == Kind::number || kind == Kind::flag; }
  /// The value of an integer option that cannot be negative. For the length of a list, use `items.size()`.
  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(number); }
  [[nodiscard]] bool flag() const { return number != 0; }
  /// The values of a list of numbers.
  [[nodiscard]] std::vector<double> numbers() const;

  /// The entry with this key, or null if there is none or this node is not a map.
  [[nodiscard]] const Config* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  /// Whether the user wrote the key, as opposed to getting its default.
  [[nodiscard]] bool states(std::string_view name) const { return has(name) && !(*this)[name].is_default; }
  /// The entry for a key that is required or has a default. Test an optional key with has() first, since a missing key
  /// throws std::logic_error.
  [[nodiscard]] const Config& operator[](std::string_view name) const;

  /// The value as error messages show it, such as `20`, `"abc"` or `a list of 3`.
  [[nodiscard]] std::string shown() const;
  /// Returns the message "file:line: path <words>", for a warning about this value.
  [[nodiscard]] std::string remark(std::string_view words) const;
  /// Rejects this value: throws InputError with the message "file:line: path <complaint>".
  [[noreturn]] void fail(std::string_view complaint) const;
  /// Rejects this value: throws InputError with the message "file:line: path is <value>; it must <rule>".
  [[noreturn]] void must(std::string_view rule) const;
};

}  // namespace gridfront
