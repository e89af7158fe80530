// Shared by the problems' checkers, which simulate a solution independently of the search and test every limit.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// Collects a message for the first violation of each limit.
class ViolationLog {
 public:
  /// Sets the time step that later messages name. The log keeps a pointer to the horizon.
  void enter(const Horizon& horizon, std::size_t step) {
    horizon_ = &horizon;
    step_ = step;
  }

  /// Records a violation if `excess`, the amount by which a limit is exceeded, is NaN or is more than rounding error on
  /// a quantity of size `scale`. The message reads "<subject> <rule> by <excess> <unit>", as in "battery is below
  /// soc_min by 2 kWh". Subject and rule together identify the limit.
  void limit(double excess, double scale, std::string_view subject, std::string_view rule, std::string_view unit) {
    if (!(excess <= relative_tolerance * scale)) report(excess, subject, rule, unit);
  }

  /// Moves the messages to the end of `list`, and puts `prefix` before each.
  void move_to(std::vector<std::string>& list, const std::string& prefix = "");

 private:
  /// Well above the rounding error that builds up over a horizon, and far below any violation that matters.
  static constexpr double relative_tolerance = 1e-9;

  void report(double excess, std::string_view subject, std::string_view rule, std::string_view unit);

  const Horizon* horizon_ = nullptr;
  std::size_t step_ = 0;
  std::set<std::string> seen_;      ///< The subject and rule of each limit that has been reported.
  std::vector<std::string> found_;  ///< The messages that move_to() has not yet taken.
};

}  // namespace gridfront::detail::problems
