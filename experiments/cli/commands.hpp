#pragma once

#include "gridfront/experiments/cli/arguments.hpp"
#include "gridfront/experiments/cli/cli.hpp"
#include "gridfront/experiments/results/writer.hpp"
#include "gridfront/experiments/study/study.hpp"

namespace gridfront {

struct Invocation {
  const Arguments& arguments;
  const Console& console;
  const Registry& registry;

  /// The study that the first operand and each --set describe. Its notices go to the error stream.
  [[nodiscard]] Study study() const;
  [[nodiscard]] std::filesystem::path folder_for(const Study& study) const;
};

/// Solves a study's baseline with its progress and its troubles on the error stream, and writes it.
[[nodiscard]] Baseline solve_and_store(const Invocation& call, const Study& study, const BaselinePlan& plan,
                                       const Solver& solver, const ResultWriter& writer);

ExitStatus run_command(const Invocation& call);
ExitStatus exact_command(const Invocation& call);
ExitStatus simulate_command(const Invocation& call);
ExitStatus schedule_command(const Invocation& call);
ExitStatus verify_command(const Invocation& call);
ExitStatus check_command(const Invocation& call);
ExitStatus list_command(const Invocation& call);

}  // namespace gridfront
