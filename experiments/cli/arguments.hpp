#pragma once

#include <map>
#include <string>
#include <vector>

namespace gridfront::detail::experiments::cli {

struct Flag {
  std::string name;
  std::string value_name;  ///< Empty for a switch.
  std::string help;
  bool repeats = false;
  std::vector<std::string> choices = {};  ///< For completion.
};

/// What a command accepts. An operand in square brackets may be left out, and a last one with "..." may be repeated.
struct Syntax {
  std::string name;
  std::vector<std::string> operands;
  std::vector<Flag> flags;
  std::string help;
  std::string details = {};
  std::vector<std::string> examples = {};  ///< The words after the command's name.
  std::vector<std::string> choices = {};   ///< For completion, if the operand is no path.

  /// "run CONFIG".
  [[nodiscard]] std::string synopsis() const;
  [[nodiscard]] std::string usage() const;
};

struct Arguments {
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>> flags;

  [[nodiscard]] bool has(const std::string& flag) const { return flags.contains(flag); }
  [[nodiscard]] const std::string& value(const std::string& flag) const { return flags.at(flag).at(0); }
  [[nodiscard]] std::vector<std::string> values(const std::string& flag) const {
    return has(flag) ? flags.at(flag) : std::vector<std::string>();
  }
};

/// Throws InputError on words that do not fit. With --help, which every command has, operands may be missing.
[[nodiscard]] Arguments parse_arguments(const Syntax& syntax, const std::vector<std::string>& words);

}  // namespace gridfront::detail::experiments::cli
