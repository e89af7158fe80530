#pragma once

#include <array>
#include <span>
#include <vector>

#include "gridfront/problems/dispatch/dispatch.hpp"

namespace gridfront::detail::experiments::speed {

using namespace problems;
using namespace problems::dispatch;

/// The objective function that the speed benchmark gives to other optimisation libraries. It simulates the `dispatch`
/// problem for one candidate at a time, without SIMD, as a careful user of such a library would: in one loop over the
/// time steps, with everything that does not depend on the candidate computed in advance. It supports only one linear
/// battery on a grid connection without limits, with the objectives profit and self-sufficiency.
class ScalarYear {
 public:
  /// Throws std::invalid_argument for an unsupported problem. `dispatch` must outlive this object.
  ScalarYear(const Dispatch& dispatch, Encoding encoding);

  /// Returns profit and self-sufficiency, both negated so that they are minimised.
  [[nodiscard]] std::array<double, 2> costs(std::span<const double> genes) const;

 private:
  struct Step {
    double net_load_kw;
    double import_price;
    double export_price;
    double upkeep;
    Range levels;  ///< The storage levels from which the required final level can still be reached.
    PolicyInputs inputs;
  };

  /// `request_kw(step, level)` returns the battery power that the candidate asks for, where positive means charging.
  template <class Request>
  [[nodiscard]] std::array<double, 2> simulate(const Request& request_kw) const;

  const Policy* policy_;
  const Store* store_;
  Encoding encoding_;
  std::vector<Step> steps_;
  double fixed_profit_ = 0;
  double load_kwh_ = 0;
};

}  // namespace gridfront::detail::experiments::speed
