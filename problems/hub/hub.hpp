#pragma once

#include <memory>
#include <span>
#include <vector>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// `total_cost` and `energy_not_served`.
[[nodiscard]] std::span<const Objective> hub_objectives();

/// How many of each unit an energy hub buys, and how it runs them.
class Hub final : public PlanningProblem {
 public:
  Hub(std::shared_ptr<const HubModel> model, bool is_hourly, Setup setup);

  [[nodiscard]] const HubCode& code() const { return code_; }

  [[nodiscard]] std::vector<Evaluation> score(std::span<const Genes> candidates) const override;
  [[nodiscard]] Design design(Genes genes) const override;
  [[nodiscard]] ExactModel exact_model() const override;
  [[nodiscard]] std::unique_ptr<Problem> exact_form() const override;

 private:
  [[nodiscard]] std::vector<ScenarioResult> scenario_results(Genes genes) const override;
  [[nodiscard]] Audit check(Genes genes) const override;

  std::shared_ptr<const HubModel> model_;
  HubCode code_;
  double annuity_factor_;
};

}  // namespace gridfront::detail::problems::hub
