// The part of a solve in the exact baseline (see baseline.hpp) that restores integrality after the LP relaxation of a
// model has been solved. A gap is the cost of the best solution minus the lower bound. A choice is an either-or rule
// from LinearModel::choose(), which the relaxation ignores.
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

  /// Makes one parallel pass over the windows that need it. A window's boundary is the variables that it shares with
  /// other windows, such as storage levels. A pass either looks for a better solution, with those held at the
  /// relaxation's values, or for a better bound, with them free.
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
  /// The solver's work so far plus an estimate for the next pass, in the units of effort_of(), which are roughly
  /// microseconds.
  [[nodiscard]] double effort_after_next_pass() const;

 private:
  /// The indices of the windows that a pass with this kind of boundary would solve.
  [[nodiscard]] std::vector<std::size_t> pending_windows(Window::Boundary boundary) const;
  /// Fixed while any window needs such a solve, and free after that.
  [[nodiscard]] Window::Boundary next_boundary() const;
  /// The gap below which a window is left alone.
  [[nodiscard]] double negligible_gap() const;
  /// Gives each window that still has a gap more nodes, if that would help, or else merges it with a neighbour.
  void merge_windows();

  WindowContext context_;
  std::vector<Window> windows_;
  bool is_finished_ = false;
  bool is_first_pass_ = true;
};

}  // namespace gridfront::detail
