// Reads YAML into a Config tree, and applies overrides such as the command line's `--set`. The tree is not yet
// validated; check() does that.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail {

/// Parses one YAML document strictly. It throws InputError for a repeated key, a second document, a tag, an alias
/// inside its own anchor, or excessive depth or size. Merge keys (`<<`) are supported. `origin` names the text in
/// messages, and is usually a file name.
[[nodiscard]] Config parse_yaml(const std::string& text, const std::string& origin);

/// Reads and parses a file. If the file has to be read as Windows-1252, a message for the user that says so is appended
/// to `notices`, unless that is null.
[[nodiscard]] Config read_yaml(const std::filesystem::path& file, std::vector<std::string>* notices = nullptr);

/// Sets the value at a path such as "problem.cycle", creating any missing maps. An empty value removes the key. In the
/// path, a list item is identified by its index from 0, its `name` or its `type`. If `option`, the schema of `root`, is
/// given, the path may also lead into a default value, or into a typed map that was abbreviated to a bare word, as
/// `pso` is short for {type: pso}.
void set_key(Config& root, std::string_view dotted_key, Config value, const Option* option = nullptr);

/// Reads an assignment of the form "dotted.key=value", where the value is YAML. The result's `key` is the dotted key.
[[nodiscard]] Config parse_override(std::string_view assignment);

}  // namespace gridfront::detail
