#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/dispatch/kernel.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::dispatch {

/// One plant in each of its scenarios, which all have the same number of steps. Without scenarios it has one member.
///
/// A policy's genes are the same in all of them. Hourly genes are each scenario's own, one after the other.
struct Ensemble {
  struct Member : ScenarioInfo {
    std::shared_ptr<const Kernel> kernel;

    [[nodiscard]] const Plant& plant() const { return kernel->plant(); }
    /// As if all of the problem's horizon were like it.
    [[nodiscard]] Scores extended(Scores scores) const;
  };

  std::vector<Member> members;
  double tail = 1;  ///< See read_tail().

  [[nodiscard]] bool has_scenarios() const { return !members.front().name.empty(); }
  [[nodiscard]] std::size_t steps_each() const { return members.front().plant().horizon.steps; }

  [[nodiscard]] std::vector<Variable> variables(Encoding encoding) const;
  [[nodiscard]] Kernel::Genes genes_of(std::size_t member, Encoding encoding, Kernel::Genes all) const;

  /// From each member's own. The mean of a share is that share of the mean energies.
  [[nodiscard]] Scores combine(std::span<const Scores> each) const;
  [[nodiscard]] std::vector<Outcome> evaluate(Encoding encoding, std::span<const Kernel::Genes> candidates) const;
  /// One for each member.
  [[nodiscard]] std::vector<Operation> operate(Encoding encoding, Kernel::Genes genes) const;
};

}  // namespace gridfront::detail::problems::dispatch
