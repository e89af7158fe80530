#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/framework/errors.hpp"

namespace gridfront {

/// One value of a configuration, which remembers where it was written.
///
/// As parsed, every scalar is `text`. Checking it against an Option gives numbers and flags their kind, adds the
/// defaults and fills in `path`; factories only ever see checked values.
struct Config {
  enum class Kind { empty, text, number, flag, list, map };

  Kind kind = Kind::empty;
  std::string key;    ///< Its name in the enclosing map.
  std::string path;   ///< Dotted, from the top.
  std::string text;   ///< A scalar as written.
  double number = 0;  ///< A number's value, or 1 for a true flag.
  bool quoted = false;
  bool is_default = false;  ///< The user did not write it.
  std::vector<Config> items;
  SourceLocation place;

  [[nodiscard]] bool is_scalar() const { return kind == Kind::text || kind == Kind::number || kind == Kind::flag; }
  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(number); }
  [[nodiscard]] bool flag() const { return number != 0; }
  [[nodiscard]] std::vector<double> numbers() const;

  [[nodiscard]] const Config* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  /// Whether the user wrote the key, as opposed to getting its default.
  [[nodiscard]] bool states(std::string_view name) const { return has(name) && !(*this)[name].is_default; }
  /// A key that is required or has a default. Any other is a bug in the caller: std::logic_error.
  [[nodiscard]] const Config& operator[](std::string_view name) const;

  /// The value as a message shows it: 20, "abc", a list.
  [[nodiscard]] std::string shown() const;
  /// "file:line: path <remark>".
  [[nodiscard]] std::string remark(std::string_view words) const;
  /// Throws InputError with remark(complaint).
  [[noreturn]] void fail(std::string_view complaint) const;
  /// Throws InputError with "file:line: path is <value>; it must <rule>".
  [[noreturn]] void must(std::string_view rule) const;
};

}  // namespace gridfront
