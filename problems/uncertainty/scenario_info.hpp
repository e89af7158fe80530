#pragma once

#include <string>

namespace gridfront::detail::problems {

/// A scenario's place among the others.
struct ScenarioInfo {
  std::string name = {};  ///< "3", "2019" or "2024-03-05"; empty without scenarios.
  double probability = 1;
  double repeats = 1;  ///< How many times its horizon goes into the problem's.

  [[nodiscard]] double weight() const { return probability * repeats; }
  /// "scenario 3: ", or nothing.
  [[nodiscard]] std::string lead() const { return name.empty() ? "" : "scenario " + name + ": "; }
};

}  // namespace gridfront::detail::problems
