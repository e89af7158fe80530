// The list of the gridfront program's subcommands, in which run_cli() looks up the first word of the command line.
#pragma once

#include <vector>

#include "gridfront/experiments/cli/commands.hpp"

namespace gridfront::detail::experiments::cli {

/// A subcommand, such as `run`: its syntax and the function that carries it out.
struct Command {
  Syntax syntax;
  ExitStatus (*run)(const Invocation&);
};

/// All subcommands of gridfront. Parsing, --help and shell completion all use this one list.
[[nodiscard]] std::vector<Command> commands();

}  // namespace gridfront::detail::experiments::cli
