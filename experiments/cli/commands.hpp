#pragma once

#include "gridfront/experiments/cli/arguments.hpp"
#include "gridfront/experiments/cli/cli.hpp"
#include "gridfront/experiments/study/study.hpp"

namespace gridfront {

struct Invocation {
  const Arguments& arguments;
  const Console& console;
  const Registry& registry;

  /// The study that the first operand and each --set describe. Its notices go to the error stream.
  [[nodiscard]] Study study() const;
};

ExitStatus run_command(const Invocation& call);
ExitStatus simulate_command(const Invocation& call);
ExitStatus schedule_command(const Invocation& call);
ExitStatus verify_command(const Invocation& call);
ExitStatus check_command(const Invocation& call);
ExitStatus list_command(const Invocation& call);

}  // namespace gridfront
