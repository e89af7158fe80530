#pragma once

#include <vector>

#include "gridfront/experiments/cli/commands.hpp"

namespace gridfront::detail::experiments::cli {

struct Command {
  Syntax syntax;
  ExitStatus (*run)(const Invocation&);
};

/// Parsing, --help and shell completion all come from this.
[[nodiscard]] std::vector<Command> commands();

}  // namespace gridfront::detail::experiments::cli
