// The functions behind gridfront's subcommands, and what they share.
#pragma once

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/cli/arguments.hpp"
#include "gridfront/experiments/cli/cli.hpp"
#include "gridfront/experiments/execution/cluster.hpp"
#include "gridfront/experiments/study/source.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments::cli {

/// What a command gets: its parsed arguments, where to print, and what the flags common to all commands have set up.
struct Invocation {
  const Arguments& arguments;
  const Console& console;
  const Registry& registry;  ///< With the plugins of --plugin.
  std::size_t threads;
  Cluster& cluster;

  /// The study in the first operand, with each --set applied. Its notices are printed.
  [[nodiscard]] StudySource source() const;

  /// For commands that take one case: the study's only case, or that of --case, or else the configuration without its
  /// sweep. Its notices are printed.
  [[nodiscard]] Case single_case(const StudySource& source) const;

  /// Prints notices on the error stream.
  void note(const std::vector<std::string>& notices) const;
};

/// Calls one of the library's study functions with the options that the flags ask for. It prints the messages, the
/// progress and the summary, and turns Ctrl-C into a request to stop.
[[nodiscard]] ExitStatus call_library(const Invocation& call, const std::function<Results(StudyOptions&)>& function);

/// The flags of `inspect`. They mirror the keys with which a study reads a series from a file.
[[nodiscard]] std::vector<Flag> inspect_flags();

/// What every MPI rank except rank 0 does instead of the subcommand: it works on the tasks that rank 0 hands out.
ExitStatus follow_leader(const Invocation& call);

ExitStatus run_command(const Invocation& call);
ExitStatus exact_command(const Invocation& call);
ExitStatus report_command(const Invocation& call);
ExitStatus merge_command(const Invocation& call);
ExitStatus simulate_command(const Invocation& call);
ExitStatus schedule_command(const Invocation& call);
ExitStatus design_command(const Invocation& call);
ExitStatus verify_command(const Invocation& call);
ExitStatus check_command(const Invocation& call);
ExitStatus inspect_command(const Invocation& call);
ExitStatus scenarios_command(const Invocation& call);
ExitStatus init_command(const Invocation& call);
ExitStatus list_command(const Invocation& call);
ExitStatus schema_command(const Invocation& call);
ExitStatus completion_command(const Invocation& call);

}  // namespace gridfront::detail::experiments::cli
