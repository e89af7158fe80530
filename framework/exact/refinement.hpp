// The stage of the exact baseline that restores integrality after a model's LP relaxation has been solved.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/exact/window.hpp"

namespace gridfront::detail {

/// Closes the gap between an LP relaxation and the mixed-integer optimum by decomposition over time. The model's stages
/// (time steps) are divided into short windows (see Window). Only windows in which the relaxation has a fractional
/// integer or violates a choice are solved again, with binaries. A window that still leaves a gap is merged with a
/// neighbour, until at worst one window covers the whole model.
class Refinement {
 public:
  /// The model, relaxation and solver that `context` refers to must outlive this object.
  explicit Refinement(const WindowContext& context);

  /// Makes one parallel pass over the windows that need it. A pass either looks for a better solution, with the
  /// windows' boundaries fixed, or for a better bound, with them free.
  ///
  /// `gap` is the absolute gap that remains, and sets how accurately each window is solved. A model that cannot be
  /// decomposed (LinearModel::keep_whole()) is a single window, whose first pass may stop at `acceptable_gap`.
  void advance(double gap, double acceptable_gap = 0);

  /// Whether nothing is left to try: the whole model has been solved, is infeasible, or has made the solver fail.
  [[nodiscard]] bool is_finished() const { return is_finished_; }
  [[nodiscard]] bool is_infeasible() const;
  /// The solver's error, if one ended the refinement; otherwise empty.
  [[nodiscard]] std::string error() const { return is_finished_ ? windows_.front().error() : ""; }

  /// A proven lower bound on the mixed-integer optimum.
  [[nodiscard]] double bound() const;
  /// The windows' solutions joined into a value for each variable of the model. Neighbouring windows may disagree
  /// slightly at their boundary, so the result need not be feasible.
  [[nodiscard]] std::vector<double> values() const;
  /// The solver's work so far plus an estimate for the next pass, in the units of effort_of().
  [[nodiscard]] double effort_after_next_pass() const;

 private:
  [[nodiscard]] std::vector<std::size_t> pending_windows(Window::Boundary boundary) const;
  [[nodiscard]] Window::Boundary next_boundary() const;
  [[nodiscard]] double negligible_gap() const;
  void merge_windows();

  WindowContext context_;
  std::vector<Window> windows_;
  bool is_finished_ = false;
  bool is_first_pass_ = true;
};

}  // namespace gridfront::detail
