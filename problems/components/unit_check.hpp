#pragma once

#include <string_view>

#include "gridfront/problems/common/violation_log.hpp"
#include "gridfront/problems/components/storage.hpp"

namespace gridfront::detail::problems {

/// Follows one storage unit a step at a time from its own parameters, for the checkers. It shares no curve or stepping
/// code with the kernels.
class UnitCheck {
 public:
  /// The unit and the findings must outlive it.
  UnitCheck(const StorageUnit& unit, double hours, ViolationLog& findings);

  /// Positive is charging. Returns the start-up cost of the step.
  double run(double kw, bool closes);

 private:
  double run(const Battery& battery, double kw, bool closes);
  double run(const PumpedStorage& plant, double kw, bool closes);

  void limit(double excess, double scale, std::string_view rule, std::string_view unit) {
    findings_.limit(excess, scale, unit_.name, rule, unit);
  }

  const StorageUnit& unit_;
  double hours_;
  ViolationLog& findings_;
  double retention_ = 1;
  double level_kwh_ = 0;
  double upper_m3_ = 0;
  double lower_m3_ = 0;
  int last_mode_ = 0;
};

}  // namespace gridfront::detail::problems
