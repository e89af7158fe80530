#pragma once

#include <memory>
#include <span>
#include <vector>

#include "gridfront/problems/bidding/kernel.hpp"
#include "gridfront/problems/common/planning.hpp"

namespace gridfront::detail::problems::bidding {

/// `expected_profit` and `cvar`.
[[nodiscard]] std::span<const Objective> bidding_objectives();

/// What to offer in a day-ahead market, and which mode each pumped unit is to be in.
class Bidding final : public PlanningProblem {
 public:
  Bidding(std::shared_ptr<const Market> market, BidEncoding encoding, Setup setup);

  [[nodiscard]] const Market& market() const { return *market_; }

  struct Outcome {
    std::vector<BidOperation> bidders;
    std::vector<std::vector<double>> profits;  ///< Of each bidder in each scenario.
    std::vector<double> totals;                ///< Of all of them in each scenario.
  };
  [[nodiscard]] Outcome operate(Genes genes) const;

  [[nodiscard]] std::vector<Evaluation> score(std::span<const Genes> candidates) const override;
  [[nodiscard]] Design design(Genes genes) const override;
  [[nodiscard]] ExactModel exact_model() const override;
  [[nodiscard]] std::unique_ptr<Problem> exact_form() const override;

 private:
  [[nodiscard]] std::vector<ScenarioResult> scenario_results(Genes genes) const override;
  [[nodiscard]] Audit check(Genes genes) const override;

  std::shared_ptr<const Market> market_;
  BidEncoding encoding_;
};

}  // namespace gridfront::detail::problems::bidding
