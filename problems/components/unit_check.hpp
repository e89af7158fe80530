// The storage part of the checkers, which verify a solution independently of the code that the search uses.
#pragma once

#include <string_view>

#include "gridfront/problems/common/violation_log.hpp"
#include "gridfront/problems/components/storage.hpp"

namespace gridfront::detail::problems {

/// Simulates one storage unit from its physical parameters, a time step at a time, and logs each limit that it
/// violates. It deliberately shares no interpolation or stepping code with the search's SIMD kernels.
class UnitCheck {
 public:
  /// `hours` is the length of a step. The unit and the log must outlive this object.
  UnitCheck(const StorageUnit& unit, double hours, ViolationLog& violations);

  /// Runs the next step at `kw`, positive when charging, and returns the step's start-up cost. `closes` says that the
  /// step ends a cycle, so that the unit must be back at its initial level (or above it, for pumped storage).
  double run(double kw, bool closes);

 private:
  double run(const Battery& battery, double kw, bool closes);
  double run(const PumpedStorage& plant, double kw, bool closes);

  void limit(double excess, double scale, std::string_view rule, std::string_view unit) {
    violations_.limit(excess, scale, unit_.name, rule, unit);
  }

  const StorageUnit& unit_;
  double hours_;
  ViolationLog& violations_;
  double retention_ = 1;  ///< The share of a battery's energy that self-discharge leaves after a step.
  double level_kwh_ = 0;
  double upper_m3_ = 0;
  double lower_m3_ = 0;
  int last_mode_ = 0;  ///< In the previous step: 1 for pumping, -1 for generating and 0 for off.
};

}  // namespace gridfront::detail::problems
