// Evaluates candidates of the dispatch problem over all scenarios. A scenario is one possible outcome of the uncertain
// series, such as load and price, and a Kernel simulates the plant in one scenario.
//
// An objective is either an amount, which grows with the horizon (profit, cost and co2), or a share, which is a ratio
// of energies (self_sufficiency and clean_index). Scores holds a value for every objective. An Outcome is a candidate's
// Scores together with its constraint violation, and an Operation adds the powers in every step.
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
    /// Multiplies the amounts by ScenarioInfo::repeats, the number of times that this scenario fits into the problem's
    /// horizon: 365 for a day that represents a year, and 1 for a scenario of full length. Shares stay as they are.
    [[nodiscard]] Scores scaled_to_horizon(Scores scores) const;
  };

  std::vector<PlantScenario> scenarios;
  /// The objectives are averaged over this worst fraction of the probability. It is 1 for the expected value, and less
  /// for the conditional value at risk (CVaR).
  double tail = 1;

  [[nodiscard]] bool has_scenarios() const { return !scenarios.front().name.empty(); }
  [[nodiscard]] std::size_t steps_per_scenario() const { return scenarios.front().plant().horizon.steps; }

  [[nodiscard]] std::vector<Variable> variables(Encoding encoding) const;
  /// The part of a candidate's genes, `all`, that applies to one scenario.
  [[nodiscard]] Kernel::Genes genes_of(std::size_t scenario, Encoding encoding, Kernel::Genes all) const;

  /// Combines `each`, one Scores for each scenario, into the values for the whole problem.
  /// - If `tail` is 1, an amount is the sum of probability * repeats * value. A share is the ratio of the expected
  ///   energies, and not the mean of the ratios.
  /// - Otherwise each objective gets its own CVaR. The scenarios are ranked by that objective, after
  ///   scaled_to_horizon(), and its values are averaged by probability over the worst `tail`. Different objectives may
  ///   thus be averaged over different scenarios, and a share is then a mean of ratios.
  [[nodiscard]] Scores combine(std::span<const Scores> each) const;
  /// Returns an Outcome for each candidate: its combined scores, and the sum of its violations in all scenarios.
  [[nodiscard]] std::vector<Outcome> evaluate(Encoding encoding, std::span<const Kernel::Genes> candidates) const;
  /// Simulates one candidate, and returns its recorded operation in each scenario.
  [[nodiscard]] std::vector<Operation> operate(Encoding encoding, Kernel::Genes genes) const;
};

}  // namespace gridfront::detail::problems::dispatch
