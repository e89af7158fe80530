// The command line's syntax, and its parser. Each subcommand declares its operands and flags once, for parsing, --help
// and shell completion.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace gridfront::detail::experiments::cli {

/// An option such as --out DIR.
struct Flag {
  std::string name;        ///< Without the dashes.
  std::string value_name;  ///< Such as "DIR". Empty if the flag takes no value.
  std::string help;
  bool repeats = false;                   ///< Whether the flag may be given more than once.
  std::vector<std::string> choices = {};  ///< The values that shell completion offers.
};

/// What a subcommand accepts. Operands are its positional arguments.
struct Syntax {
  std::string name;
  /// The operands' placeholders, such as "CONFIG". One in square brackets may be left out, and a last one that ends in
  /// "..." may be repeated.
  std::vector<std::string> operands;
  std::vector<Flag> flags;
  std::string help;
  std::string details = {};                ///< A longer description, which --help prints after the one-line `help`.
  std::vector<std::string> examples = {};  ///< Each is the rest of a command line, after the subcommand.
  std::vector<std::string> choices = {};   ///< What shell completion offers for an operand that is not a path.

  /// The name and the operands, as in "run CONFIG".
  [[nodiscard]] std::string synopsis() const;
  /// The text for --help.
  [[nodiscard]] std::string usage() const;
};

/// A parsed command line. `flags` has each given flag's values, by its name without the dashes.
struct Arguments {
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>> flags;

  [[nodiscard]] bool has(const std::string& flag) const { return flags.contains(flag); }
  /// Returns the first value of a flag, which must have been given.
  [[nodiscard]] const std::string& value(const std::string& flag) const { return flags.at(flag).at(0); }
  [[nodiscard]] std::vector<std::string> values(const std::string& flag) const {
    return has(flag) ? flags.at(flag) : std::vector<std::string>();
  }
};

/// Parses the `words` that follow the subcommand's name. Throws InputError if they do not fit the syntax. With --help,
/// which every subcommand has, operands may be missing.
[[nodiscard]] Arguments parse_arguments(const Syntax& syntax, const std::vector<std::string>& words);

}  // namespace gridfront::detail::experiments::cli
