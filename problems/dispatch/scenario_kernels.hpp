// Evaluates candidates of the dispatch problem over all scenarios. A scenario is one possible outcome of the uncertain
// series, such as load and price, and a Kernel simulates the plant in one scenario.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/dispatch/kernel.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::dispatch {

/// A Kernel for each scenario of one plant. All scenarios have the same number of steps. A deterministic problem has a
/// single scenario, without a name.
///
/// In the policy encoding, all scenarios share the same genes (decision variables). In the hourly encoding, each
/// scenario has genes of its own, and they follow one another in the scenarios' order.
struct ScenarioKernels {
  struct PlantScenario : ScenarioInfo {
    std::shared_ptr<const Kernel> kernel;

    [[nodiscard]] const Plant& plant() const { return kernel->plant(); }
    /// Scales amounts by `repeats`, as if this scenario filled the problem's whole horizon. Shares stay as they are.
    [[nodiscard]] Scores scaled_to_horizon(Scores scores) const;
  };

  std::vector<PlantScenario> scenarios;
  /// The share of probability, from the worst scenario on, over which objectives are averaged. It is 1 for the expected
  /// value, and less for the conditional value at risk (CVaR).
  double tail = 1;

  [[nodiscard]] bool has_scenarios() const { return !scenarios.front().name.empty(); }
  [[nodiscard]] std::size_t steps_per_scenario() const { return scenarios.front().plant().horizon.steps; }

  [[nodiscard]] std::vector<Variable> variables(Encoding encoding) const;
  /// The part of a candidate's genes, `all`, that applies to one scenario.
  [[nodiscard]] Kernel::Genes genes_of(std::size_t scenario, Encoding encoding, Kernel::Genes all) const;

  /// Combines the scenarios' scores into their expected value or CVaR. The expected value of a share, such as
  /// self-sufficiency, is the ratio of the expected energies and not the mean of the ratios.
  [[nodiscard]] Scores combine(std::span<const Scores> each) const;
  [[nodiscard]] std::vector<Outcome> evaluate(Encoding encoding, std::span<const Kernel::Genes> candidates) const;
  /// Simulates one candidate, and returns its recorded operation in each scenario.
  [[nodiscard]] std::vector<Operation> operate(Encoding encoding, Kernel::Genes genes) const;
};

}  // namespace gridfront::detail::problems::dispatch
