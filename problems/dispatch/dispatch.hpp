#pragma once

#include "gridfront/framework/capabilities/breakdown.hpp"
#include "gridfront/framework/capabilities/local_search.hpp"
#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/capabilities/simulation.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/ensemble.hpp"

namespace gridfront::detail::problems::dispatch {

/// How to run a microgrid's storage over its horizon, in one scenario or several.
class Dispatch final : public Problem,
                       public HasSimulation,
                       public Solvable,
                       public HasLocalSearch,
                       public HasPowerBalance,
                       public HasBreakdown {
 public:
  Dispatch(Ensemble ensemble, std::vector<Goal> goals, Encoding encoding, std::vector<std::string> summary = {},
           std::unique_ptr<const Dispatch> unseen = nullptr);

  [[nodiscard]] const Ensemble& ensemble() const { return ensemble_; }
  /// That of the first scenario.
  [[nodiscard]] const Kernel& kernel() const { return *ensemble_.members.front().kernel; }

  void evaluate(std::span<Candidate> block) const override;
  [[nodiscard]] Table trace(std::span<const double> variables) const override;
  [[nodiscard]] Audit audit(std::span<const double> variables) const override;
  [[nodiscard]] std::vector<std::string> summary() const override { return summary_; }
  [[nodiscard]] std::vector<PowerBalance> power_balances(std::span<const double> variables) const override;

  [[nodiscard]] std::vector<Item> by_season(std::span<const double> variables) const override;
  [[nodiscard]] std::vector<Item> by_scenario(std::span<const double> variables) const override;
  [[nodiscard]] const Problem* unseen() const override { return unseen_.get(); }

  [[nodiscard]] std::vector<std::string> schedule_columns() const override;
  [[nodiscard]] std::size_t schedule_steps() const override {
    return ensemble_.members.size() * ensemble_.steps_each();
  }
  [[nodiscard]] std::string schedule_time(std::size_t step) const override;
  [[nodiscard]] SimulationResult simulate(const std::vector<std::vector<double>>& requests) const override;

  [[nodiscard]] std::size_t min_local_search_evaluations() const override;

  [[nodiscard]] ExactModel exact_model() const override;
  [[nodiscard]] bool has_one_pass_model() const override { return kernel().fleet().stores.size() == 1; }
  [[nodiscard]] ExactModel one_pass_model() const override;
  [[nodiscard]] std::unique_ptr<Problem> exact_form() const override;

 private:
  [[nodiscard]] std::vector<double> chosen_from(const Scores& scores) const;
  [[nodiscard]] bool asks_for_polish(Kernel::Genes variables) const;
  /// The hourly genes of each.
  [[nodiscard]] std::vector<std::vector<double>> polished(std::span<const Kernel::Genes> candidates) const;
  void score(std::span<Candidate> block, bool with_polish) const;
  [[nodiscard]] std::vector<Operation> operate(Kernel::Genes variables) const;

  Ensemble ensemble_;
  std::vector<Goal> goals_;
  Encoding encoding_;
  std::vector<std::string> summary_;
  std::unique_ptr<const Dispatch> unseen_;
};

}  // namespace gridfront::detail::problems::dispatch
