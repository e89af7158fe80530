// Translates a Figure of the report into a gnuplot script and its data file.
#pragma once

#include <string>

#include "gridfront/experiments/report/figure.hpp"

namespace gridfront::detail::experiments {

/// The contents of <name>.gp and <name>.csv. When gnuplot runs the script in the folder that holds both, it writes
/// <name>.svg and <name>.pdf.
struct PlotFiles {
  std::string script;
  std::string data;
};

/// Titles and labels are escaped, so that gnuplot cannot interpret a user's text as a command.
[[nodiscard]] PlotFiles to_gnuplot(Figure figure);

}  // namespace gridfront::detail::experiments
