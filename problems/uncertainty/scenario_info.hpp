// What a problem needs to know about a scenario to weight its results and to name it in tables and messages.
#pragma once

#include <string>

namespace gridfront::detail::problems {

/// The name and the weight of one scenario, that is, of one realisation of a problem's uncertain time series. Each
/// problem's own scenario type derives from it. The defaults describe a problem without scenarios.
struct ScenarioInfo {
  std::string name = {};  ///< "3", "2019" or "2024-03-05"; empty without scenarios.
  double probability = 1;
  /// How many times the scenario fits into the problem's horizon (the whole period studied). It is 1, unless the
  /// scenario is one day that stands for many: then it is 365 for a horizon of a year.
  double repeats = 1;
  bool is_unseen = false;  ///< Whether it is out of sample. It may then share its name with one that is searched.

  /// The factor by which an amount in this scenario counts towards the expected total for the whole horizon.
  [[nodiscard]] double weight() const { return probability * repeats; }
  /// A prefix for messages, such as "scenario 3: ". It is empty without scenarios.
  [[nodiscard]] std::string lead() const { return name.empty() ? "" : "scenario " + name + ": "; }
};

}  // namespace gridfront::detail::problems
