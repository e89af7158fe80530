// The part of a microgrid's exact model that runs the site in one scenario, with perfect foresight. Whatever a
// controller could do satisfies these equations.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/problems/components/sized_equations.hpp"
#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/microgrid/usage.hpp"

namespace gridfront::detail::problems::microgrid {

class OperationEquations {
 public:
  struct Settings {
    bool allows_unserved = false;
    /// Whether generators of a fixed rating run in whole units, with their minimum load, idle fuel and starts (unit
    /// commitment). Otherwise each runs as if at full load for part of the step.
    bool commits_units = false;
  };

  /// `parameters` holds the value of each of Site::parameters. Begins the scenario's first stage.
  OperationEquations(const Site& site, const SiteScenario& scenario, const std::vector<Expression>& parameters,
                     Settings settings, LinearModel& model);

  /// Adds the next time step, in the model's current stage.
  void add_step(std::size_t step, const Expression& appliances_kw);
  /// Adds the conditions on the stores' last levels, and returns the usage over the horizon.
  [[nodiscard]] Usage<Expression> finish();

 private:
  /// The powers of one step, summed over the components of each sort.
  struct Flows {
    Expression demand_kw;  ///< The load where it is positive, and the appliances.
    Expression load_kw;
    Expression source_kw = {};
    Expression charge_kw = {};
    Expression discharge_kw = {};
    Expression surplus_charge_kw = {};  ///< Of the stores that may not charge from the grid.
    Expression own_discharge_kw = {};   ///< Of those that may not export.
    Expression generator_kw = {};
    Expression import_kw = {};
    Expression export_kw = {};
    Expression unserved_kw = {};
    /// Where units are committed: each generator's output and its number of running units.
    std::vector<std::pair<Expression, Expression>> committed = {};
  };

  struct StoreTerms {
    SizedStoreEquations equations;
    Expression first_level_kwh;
    /// Lines under the discharge curve, as pieces that start at a power of 0, in multiples of the rated power.
    std::vector<Curve::Piece> drain_tangents;
    double drain_per_kwh = 1;  ///< The least level that one delivered kWh takes.
    Expression drained_kwh = {};
  };

  [[nodiscard]] StoreTerms start_store(const StoreSpec& spec);
  void add_store_step(std::size_t index, Flows& flows);
  void add_generator_step(std::size_t index, Flows& flows);
  void add_grid_step(std::size_t step, Flows& flows);
  void add_to_meter(std::size_t step, const Flows& flows);
  void add_contract_terms(const Flows& flows);
  /// Requires power_kw <= max(0, available_kw), or as much of that as is linear.
  void limit_to_positive_part(const std::string& name, const Expression& power_kw, const Expression& available_kw);
  void add_balance(const Flows& flows);
  [[nodiscard]] double most_of(const Expression& expression) const {
    return std::max(0.0, model_.range_of(expression).upper);
  }

  const Site& site_;
  const SiteScenario& scenario_;
  const std::vector<Expression>& parameters_;
  Settings settings_;
  LinearModel& model_;
  double hours_;
  std::vector<StoreTerms> stores_;
  std::vector<Expression> running_units_;  ///< For each generator, in the last step.
  Usage<Expression> usage_;
  std::vector<MeterReadings<Expression>> readings_;  ///< With a tariff, for each month so far.
  Expression interval_kw_;                           ///< The sum of the imports in the present demand interval.
  std::size_t interval_steps_ = 0;
  /// For each demand period of the present month, the mean imports in its intervals.
  std::vector<std::vector<Expression>> demands_kw_;
};

}  // namespace gridfront::detail::problems::microgrid
