// The `microgrid` problem: what should a site build, and how should its controller be set, if nobody knows tomorrow's
// load and weather? `offgrid` is a translation to it.
//
//     site -> controller -> components -> usage -> economics -> objectives
#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/capabilities/simulation.hpp"
#include "gridfront/framework/search/log_scales.hpp"
#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/microgrid/economics.hpp"

namespace gridfront::detail::problems::microgrid {

/// Evaluates a design by simulating it in every scenario. The expected yearly usage is then priced once.
class Microgrid : public PlanningProblem, public HasSimulation, public HasLogScales {
 public:
  /// `setup.known` must be microgrid_objectives().
  Microgrid(Site site, Setup setup);

  [[nodiscard]] const Site& site() const { return site_; }
  [[nodiscard]] const Economics& economics() const { return economics_; }
  /// The expected yearly load.
  [[nodiscard]] double load_kwh() const { return load_kwh_; }
  /// The share of that load which the constraints allow to go unserved, and the limit that sets it, which may be null.
  [[nodiscard]] double max_unserved_share() const;
  [[nodiscard]] const Constraints::Limit* tightest_unserved_limit() const;

  [[nodiscard]] std::vector<Evaluation> score(std::span<const Genes> candidates) const override;
  [[nodiscard]] std::vector<Evaluation> score(std::span<const Sizing> sizings) const;
  /// Each design's expected usage in a year.
  [[nodiscard]] std::vector<Usage<double>> yearly_usage(std::span<const Sizing> sizings) const;
  /// One design's recorded operation in each scenario.
  [[nodiscard]] std::vector<Operation> operate(const Sizing& sizing) const;

  [[nodiscard]] Design design(Genes genes) const override;
  /// Offered if every searched size may be 0, and the site keeps its constraints without them.
  [[nodiscard]] std::optional<std::vector<double>> build_nothing() const override;
  [[nodiscard]] ExactModel exact_model() const override;
  [[nodiscard]] std::vector<double> log_scales() const override;

  /// A microgrid has no schedule to give: its controller runs it. simulate() needs a site with nothing to search.
  [[nodiscard]] std::vector<std::string> schedule_columns() const final { return {}; }
  [[nodiscard]] std::size_t schedule_steps() const final { return site_.horizon().steps; }
  [[nodiscard]] std::string schedule_time(std::size_t step) const final;
  [[nodiscard]] SimulationResult simulate(const std::vector<std::vector<double>>& requests) const final;
  [[nodiscard]] std::optional<SimulationResult> simulate_solution(Genes genes) const final;

 protected:
  [[nodiscard]] std::vector<ScenarioResult> scenario_results(Genes genes) const override;
  [[nodiscard]] Audit check(Genes genes) const override;

 private:
  Site site_;
  Economics economics_;
  double load_kwh_ = 0;
};

}  // namespace gridfront::detail::problems::microgrid
