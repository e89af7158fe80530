#pragma once

#include <array>
#include <span>
#include <vector>

#include "gridfront/problems/dispatch/dispatch.hpp"

namespace gridfront::detail::experiments::speed {

using namespace problems;
using namespace problems::dispatch;

/// Dispatch for one candidate at a time, as someone would write it for a peer library: one loop, with all that does not
/// depend on the candidate worked out in advance. It knows one plain battery on a grid without limits, and profit
/// against self-sufficiency.
class ScalarYear {
 public:
  /// Throws std::invalid_argument for any other plant. The problem must outlive this.
  ScalarYear(const Dispatch& dispatch, Encoding encoding);

  /// Both objectives, negated.
  [[nodiscard]] std::array<double, 2> costs(std::span<const double> genes) const;

 private:
  struct Step {
    double net_load_kw;
    double import_price;
    double export_price;
    double upkeep;
    Range levels;  ///< From which the cycle can still close.
    Outlook outlook;
  };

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
