#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/exact/window.hpp"

namespace gridfront::detail {

/// Closes the gap that a solved relaxation leaves. The stages are cut into short windows, and only those in which it
/// breaks a rule are solved again. A window that stays open is joined to a neighbour, until in the end one holds them
/// all.
class Refinement {
 public:
  /// What the setting refers to must outlive this.
  explicit Refinement(const WindowSetting& setting);

  /// One pass over the windows that need it, in parallel: for a better solution, or else for a better bound.
  /// `gap` is what is left to close, and sets how exact each window need be.
  /// The one window of a model that stays whole may stop `enough` short of its optimum, but only at the first try.
  void advance(double gap, double enough = 0);

  /// Whether the whole model has been solved, or cannot be.
  [[nodiscard]] bool is_finished() const { return is_finished_; }
  [[nodiscard]] bool is_infeasible() const;
  /// Why it finished without an answer; otherwise empty.
  [[nodiscard]] std::string error() const { return is_finished_ ? windows_.front().error() : ""; }

  [[nodiscard]] double bound() const;
  /// The windows' solutions side by side, by variable of the model. Where they meet, they may not quite fit.
  [[nodiscard]] std::vector<double> values() const;
  /// The effort so far, with a guess at the next pass's.
  [[nodiscard]] double effort_after_next_pass() const;

 private:
  [[nodiscard]] std::vector<std::size_t> awaiting(Window::Ends ends) const;
  [[nodiscard]] Window::Ends next_ends() const;
  [[nodiscard]] double negligible_gap() const;
  void regroup();

  WindowSetting setting_;
  std::vector<Window> windows_;
  bool is_finished_ = false;
  bool is_first_pass_ = true;
};

}  // namespace gridfront::detail
