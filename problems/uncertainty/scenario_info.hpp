#pragma once

#include <string>

namespace gridfront::detail::problems {

/// The name and the weight of one scenario, that is, of one realisation of a problem's uncertain time series. Each
/// problem's own scenario type derives from it. The defaults describe a problem without scenarios.
struct ScenarioInfo {
  std::string name = {};  ///< "3", "2019" or "2024-03-05"; empty without scenarios.
  double probability = 1;
  double repeats = 1;  ///< The problem's horizon over this scenario's: 365 for one representative day of a year.

  /// The factor by which an amount in this scenario counts towards the expected total for the whole horizon.
  [[nodiscard]] double weight() const { return probability * repeats; }
  /// A prefix for messages, such as "scenario 3: ". It is empty without scenarios.
  [[nodiscard]] std::string lead() const { return name.empty() ? "" : "scenario " + name + ": "; }
};

}  // namespace gridfront::detail::problems
