#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail {

/// Parses one YAML document, strictly: a repeated key, a second document, a tag, an alias that contains itself, and
/// excess in depth or in aliased values are each an InputError. `<<` merges. `origin` names the text in messages.
[[nodiscard]] Config parse_yaml(const std::string& text, const std::string& origin);

[[nodiscard]] Config read_yaml(const std::filesystem::path& file, std::vector<std::string>* notices = nullptr);

/// A list item is named by its number from 0, its `name` or its `type`. Missing maps are made, and an empty value
/// removes the key. With the root's `option`, a key may also lead into a default, or into a type given as a bare word.
void set_key(Config& root, std::string_view dotted_key, Config value, const Option* option = nullptr);

/// Applies one `--set`: "dotted.key=YAML value".
void apply_override(Config& root, std::string_view assignment, const Option* option = nullptr);

}  // namespace gridfront::detail
