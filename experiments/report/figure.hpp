// A figure as data, which knows nothing of how it is drawn.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

namespace gridfront::detail::experiments {

struct Tick {
  double at = 0;
  std::string label;
};

/// Its range and ticks follow from the data, unless they are given.
struct Axis {
  std::string label;
  bool is_logarithmic = false;
  std::vector<Tick> ticks = {};
  double low = std::numeric_limits<double>::quiet_NaN();
  double high = std::numeric_limits<double>::quiet_NaN();

  /// A place for each name, at 0, 1 and so on; or, for a list down the side, from the top.
  [[nodiscard]] static Axis of_names(const std::vector<std::string>& names, bool from_top = false);
};

enum class Mark {
  points,
  specks,  ///< Small points, for hundreds of them.
  ring,
  diamond,
  cross,
  plus,
  line,
  dashed_line,
  marked_line,
  band,  ///< See-through, from y to y_end.
  area,  ///< The same, solid. Areas come first, and are piled up from 0.
  box,   ///< See-through with an edge, from x to x_end as well. Without width or height, it is a stroke.
  bar    ///< The same, solid.
};

/// From 0, a colour with a symbol of its own; or one of these.
inline constexpr int black = -1;
inline constexpr int grey = -2;

/// A value that is not finite is left out.
struct Trail {
  std::string title;  ///< For the legend, which shows each once.
  Mark mark = Mark::points;
  int look = black;
  std::vector<double> x = {};
  std::vector<double> y = {};
  std::vector<double> y_end = {};
  std::vector<double> x_end = {};
};

struct Panel {
  Axis x;
  Axis y;
  std::vector<Trail> trails = {};
  double height = 260;  ///< In pixels; the first of a row counts.
};

struct Figure {
  std::string name;  ///< Of its files, without an ending.
  std::string caption;
  std::vector<Panel> panels = {};
  std::size_t columns = 1;
};

/// Gives the panel's axes their ranges and ticks. `width` is in pixels.
void settle_axes(Panel& panel, double width);

}  // namespace gridfront::detail::experiments
