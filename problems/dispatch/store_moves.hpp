#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gridfront/problems/dispatch/tally.hpp"

namespace gridfront::detail::problems::dispatch {

/// How far one step can go up or down before its tally bends.
struct Stretch {
  Tally per_level;    ///< What it adds for each unit of level that it moves, in either direction.
  double length = 0;  ///< In level; 0 if the step can go no further.
  double end_kw = 0;
  bool is_leap = false;  ///< Over a minimum flow or a start-up, so all of it or none.
};

enum Way : std::size_t { down, up };

[[nodiscard]] constexpr Way opposite(Way way) {
  return way == up ? down : up;
}
[[nodiscard]] constexpr double sign_of(Way way) {
  return way == up ? 1 : -1;
}

/// One store's part of a feasible schedule, and what could be changed in each step while the other stores hold theirs.
class StoreMoves {
 public:
  /// The schedule has a power for each step of the first store, then of the second, and so on. It is changed in place.
  StoreMoves(const Plant& plant, const Fleet& fleet, std::size_t store, std::span<double> schedule_kw);

  [[nodiscard]] const Store& store() const { return store_; }
  [[nodiscard]] double kw(std::size_t step) const { return kw_[step]; }
  /// The step after the last stands for what is left over, which is free.
  [[nodiscard]] const Stretch& stretch(std::size_t step, Way way) const { return stretches_[step][way]; }

  /// The power after moving the step's change of level by `length`, if the store can run at it.
  [[nodiscard]] std::optional<double> moved_kw(std::size_t step, Way way, double length) const;
  /// Returns what that adds to the tally. The stretches are out of date until measure().
  Tally set_kw(std::size_t step, double kw);
  void measure(std::size_t step);

 private:
  [[nodiscard]] Tally tally(std::size_t step, double kw) const;
  [[nodiscard]] double next_bend_kw(std::size_t step, Way way) const;

  const Plant& plant_;
  const Store& store_;
  std::span<double> kw_;
  std::vector<double> bends_kw_;
  double tolerance_kw_;
  std::vector<double> net_load_kw_;  ///< With the other stores.
  std::vector<Range> windows_kw_;
  std::vector<std::array<Stretch, 2>> stretches_;  ///< By step and way, as a pass reads them.
};

}  // namespace gridfront::detail::problems::dispatch
