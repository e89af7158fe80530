#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// `annual_cost` and `energy_not_served`.
[[nodiscard]] std::span<const Objective> expansion_objectives();

/// Which batteries to add to a radial network: where, how large, and how deep to cycle them.
class Expansion final : public PlanningProblem {
 public:
  /// See PortfolioCode for `slots`.
  Expansion(std::shared_ptr<const Microgrid> microgrid, std::optional<std::size_t> slots, Setup setup);

  [[nodiscard]] const Microgrid& microgrid() const { return *microgrid_; }
  [[nodiscard]] const GridKernel& kernel() const { return kernel_; }
  [[nodiscard]] Portfolio decode(Genes genes) const { return code_.decode(genes); }

  [[nodiscard]] std::vector<Evaluation> score(std::span<const Genes> candidates) const override;
  [[nodiscard]] Design design(Genes genes) const override;
  [[nodiscard]] std::optional<std::vector<double>> build_nothing() const override;
  [[nodiscard]] ExactModel exact_model() const override;
  [[nodiscard]] std::unique_ptr<Problem> exact_form() const override;

 private:
  [[nodiscard]] std::vector<ScenarioResult> scenario_results(Genes genes) const override;
  [[nodiscard]] Audit check(Genes genes) const override;
  [[nodiscard]] Evaluation evaluation_of(const Portfolio& portfolio, const GridTotals& year) const;

  std::shared_ptr<const Microgrid> microgrid_;
  PortfolioCode code_;
  GridKernel kernel_;
  double annuity_factor_;
};

}  // namespace gridfront::detail::problems::expansion
