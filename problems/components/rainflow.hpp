// Rainflow counting (ASTM E1049, section 5.4.4), which splits an irregular history, such as a battery's state of
// charge, into cycles of different depths.
#pragma once

#include <functional>
#include <vector>

namespace gridfront::detail::problems {

/// Takes a history one value at a time, and keeps only the peaks and valleys that are not yet part of a cycle.
class RainflowCounter {
 public:
  /// Called with each cycle's range from valley to peak, and its count: 1 for a whole cycle and 0.5 for a half.
  using CycleVisitor = std::function<void(double range, double count)>;

  RainflowCounter(double first_value, CycleVisitor visit) : visit_(std::move(visit)), points_{first_value} {}

  void add(double value);

  /// Ends the history. Each range that is left counts as half a cycle.
  void finish();

 private:
  CycleVisitor visit_;
  std::vector<double> points_;  ///< Peaks and valleys in turn. The last is the latest value, and may still move on.
};

}  // namespace gridfront::detail::problems
