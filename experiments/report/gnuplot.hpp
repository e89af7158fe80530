#pragma once

#include <string>

#include "gridfront/experiments/report/figure.hpp"

namespace gridfront::detail::experiments {

/// A figure as two files. Run in their folder, the script draws <name>.svg and <name>.pdf from <name>.csv.
struct PlotFiles {
  std::string script;
  std::string data;
};

/// All titles and labels stay text.
[[nodiscard]] PlotFiles to_gnuplot(Figure figure);

}  // namespace gridfront::detail::experiments
