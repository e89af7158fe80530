#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// What a checker finds: the first breach of each limit, beyond 1e-9 of that limit's scale.
class ViolationLog {
 public:
  /// What follows is in this step. The horizon must outlive that.
  void enter(const Horizon& horizon, std::size_t step) {
    horizon_ = &horizon;
    step_ = step;
  }

  /// Written so that a NaN is a breach.
  void limit(double excess, double scale, std::string_view who, std::string_view rule, std::string_view unit) {
    if (!(excess <= 1e-9 * scale)) report(excess, who, rule, unit);
  }

  /// Moves them to the list, each after `lead`.
  void move_to(std::vector<std::string>& list, const std::string& lead = "");

 private:
  void report(double excess, std::string_view who, std::string_view rule, std::string_view unit);

  const Horizon* horizon_ = nullptr;
  std::size_t step_ = 0;
  std::set<std::string> seen_;
  std::vector<std::string> found_;
};

}  // namespace gridfront::detail::problems
