// Part of the speed benchmark that compares gridfront with other optimisation libraries (see timed_run.hpp). Those
// libraries need an objective function for the `dispatch` problem, in which a battery is operated beside a load,
// renewable generation and a grid connection.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "gridfront/problems/dispatch/dispatch.hpp"

namespace gridfront::detail::experiments::speed {

using namespace problems;
using namespace problems::dispatch;

/// Simulates the `dispatch` problem for one candidate at a time, without SIMD, as a careful user of another library
/// would: in one loop over the time steps, with everything that does not depend on the candidate computed in advance.
/// It supports only one battery with constant efficiencies, on a grid connection without limits, with the objectives
/// profit and self-sufficiency.
class ScalarYear {
 public:
  /// Throws std::invalid_argument for an unsupported problem. `dispatch` must outlive this object. `encoding` says what
  /// the genes are: the battery's power in each time step (`hourly`), or the parameters of a rule that chooses the
  /// power from prices, load and the stored energy (`policy`).
  ScalarYear(const Dispatch& dispatch, Encoding encoding);

  /// Returns profit and self-sufficiency, both negated so that they are minimised.
  [[nodiscard]] std::array<double, 2> costs(std::span<const double> genes) const;

 private:
  /// The data of one time step.
  struct Step {
    double net_load_kw;  ///< The load minus the renewable generation.
    double import_price;
    double export_price;
    double upkeep;        ///< The operation and maintenance cost of each kWh that is discharged.
    Range levels;         ///< The levels (stored energy) from which the required final level can still be reached.
    PolicyInputs inputs;  ///< The features, such as prices, that the policy's rule reads.
  };

  /// `request_kw(step, level)` returns the battery power that the candidate asks for, where positive means charging.
  /// The simulation limits the request to the battery's power and to Step::levels.
  template <class Request>
  [[nodiscard]] std::array<double, 2> simulate(const Request& request_kw) const;

  const Policy* policy_;
  const Store* store_;  ///< The battery.
  Encoding encoding_;
  std::vector<Step> steps_;
  double fixed_profit_ = 0;  ///< The revenue from serving the load, minus the upkeep of the renewable generation.
  double load_kwh_ = 0;      ///< The total load. Self-sufficiency is 1 - imports / load.
};

}  // namespace gridfront::detail::experiments::speed
