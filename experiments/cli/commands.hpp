#pragma once

#include "gridfront/experiments/analysis/findings.hpp"
#include "gridfront/experiments/cli/arguments.hpp"
#include "gridfront/experiments/cli/cli.hpp"
#include "gridfront/experiments/execution/cluster.hpp"
#include "gridfront/experiments/results/proposal.hpp"

namespace gridfront {

struct Invocation {
  const Arguments& arguments;
  const Console& console;
  const Registry& registry;
  Cluster& cluster;

  /// The study that the first operand and each --set describe.
  [[nodiscard]] Source source() const;
  /// Its one case or that of --case, or else its configuration without the sweep. Notices go to the error stream.
  [[nodiscard]] Case single_case(const Source& source) const;
  /// Likewise with its notices. A baseline whose solver is missing is left out with one, unless it is always wanted.
  [[nodiscard]] Proposal proposal(const Source& source, BaselineWish wish, const CaseVisitor& on_first_case = {}) const;
  [[nodiscard]] std::filesystem::path folder_for(const Source& source) const;
  void note(const std::vector<std::string>& notices) const;
  /// Whether there are errors among them.
  [[nodiscard]] bool tell(const Troubles& troubles) const;
};

/// Does what is on the agenda, with its progress on the error stream. False if a signal stopped it.
[[nodiscard]] bool work_through(const Invocation& call, const ResultStore& store, const Registry& registry,
                                Agenda& agenda);

/// What a folder still lacks, as in "3 of 20 runs"; empty if nothing.
[[nodiscard]] std::string work_left(const ResultStore& store);

/// For a finished study: writes its tables and its report, and prints the closing summary.
[[nodiscard]] ExitStatus conclude(const Invocation& call, const ResultStore& store, const Registry& registry);

/// The flags of `inspect`, which are the keys of a series' file.
[[nodiscard]] std::vector<Flag> inspect_flags();

/// What every rank but the first does, whatever the command.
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

}  // namespace gridfront
